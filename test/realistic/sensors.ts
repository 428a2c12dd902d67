import { z } from "zod";
import { clamp, haversineKm, mean, round } from "./helpers.js";

const Reading = z.object({
  deviceId: z.string(),
  epochSeconds: z.int(),
  temperature: z.number().nullable(),
  humidity: z.number(),
  batteryVolts: z.number(),
  rssi: z.int(),
  flags: z.int(),
  firmware: z.string(),
  position: z.object({ lat: z.number(), lon: z.number() }).optional(),
  vibration: z.array(z.number()),
  payload: z.string(),
});
type Reading = z.infer<typeof Reading>;

enum Flag {
  DoorOpen = 1,
  Tampered = 2,
  Charging = 4,
}

const LIMITS = { temperature: { min: 2, max: 8 }, lowBattery: 3.3 } as const;
const DEPOT = { lat: 52.37, lon: 4.9 };
const CALIBRATION: Record<string, { gain: number; offset: number } | undefined> = {
  "ams-fridge-001": { gain: 1.02, offset: -0.3 },
  "rtm-truck-017": { gain: 0.98, offset: 0.5 },
};

const rows: Reading[] = [
  {
    deviceId: "ams-fridge-001",
    epochSeconds: 1_717_400_000,
    temperature: 4.2,
    humidity: 61.5,
    batteryVolts: 3.95,
    rssi: -58,
    flags: 0,
    firmware: "2.4.1",
    position: { lat: 52.36, lon: 4.88 },
    vibration: [0.01, 0.02, 0.01],
    payload: '{"mode":"eco","errors":0}',
  },
  {
    deviceId: "ams-fridge-002",
    epochSeconds: 1_717_400_060,
    temperature: 11.8,
    humidity: 88,
    batteryVolts: 3.21,
    rssi: -74,
    flags: 1,
    firmware: "2.10.0",
    vibration: [],
    payload: '{"mode":"boost","errors":2}',
  },
  {
    deviceId: "rtm-truck-017",
    epochSeconds: 1_717_403_600,
    temperature: -18.5,
    humidity: 35,
    batteryVolts: 4.25,
    rssi: -91,
    flags: 6,
    firmware: "1.9.12",
    position: { lat: 51.92, lon: 4.48 },
    vibration: [0.4, -1.7, 2.6, 0.9],
    payload: "{}",
  },
  {
    deviceId: "rtm-truck-018",
    epochSeconds: 1_717_459_199,
    temperature: null,
    humidity: 0,
    batteryVolts: 2.9,
    rssi: -110,
    flags: 2,
    firmware: "3.0.0-beta",
    position: { lat: 0, lon: 0 },
    vibration: [0, 0, 0],
    payload: "ERR",
  },
  {
    deviceId: "utr-store-104",
    epochSeconds: 1_717_500_000,
    temperature: 0,
    humidity: 101.3,
    batteryVolts: 3.6,
    rssi: -60,
    flags: 5,
    firmware: "2.3.7",
    vibration: [0.2],
    payload: '{"mode":"eco"}',
  },
  {
    deviceId: "utr-store-105",
    epochSeconds: 1_717_586_400,
    temperature: 8,
    humidity: 47.25,
    batteryVolts: 3.3,
    rssi: -67,
    flags: 4,
    firmware: "2.4.0",
    position: { lat: 52.09, lon: 5.12 },
    vibration: [0.3, 0.1, -0.2, 0.5, 0.1],
    payload: "",
  },
];

export const domain = {
  name: "sensors",
  rowType: Reading,
  rows,
  filters: {
    hasTemperature: (r: Reading) => r.temperature != null,
    outOfRange: (r: Reading) =>
      r.temperature !== null && (r.temperature < LIMITS.temperature.min || r.temperature > LIMITS.temperature.max),
    plausibleHumidity: (r: Reading) => r.humidity > 0 && r.humidity <= 100,
    needsBattery: (r: Reading) => r.batteryVolts < LIMITS.lowBattery && !(r.flags & Flag.Charging),
    tampered: (r: Reading) => (r.flags & Flag.Tampered) !== 0,
    nearDepot: (r: Reading) => r.position !== undefined && haversineKm(r.position, DEPOT) < 25,
    shocks: (r: Reading) => Math.max(...r.vibration.map(Math.abs)) > 2,
    oldFirmware: (r: Reading) => {
      const [major, minor] = r.firmware.split(".").map((part) => parseInt(part, 10));
      return major < 2 || (major === 2 && minor < 4);
    },
    trucks: (r: Reading) => r.deviceId.includes("-truck-"),
  },
  maps: {
    timestamped: (r: Reading) => ({ device: r.deviceId, at: new Date(r.epochSeconds * 1000), value: r.temperature }),
    fahrenheit: (r: Reading) => (r.temperature === null ? null : (r.temperature * 9) / 5 + 32),
    batteryPercent: (r: Reading) => Math.round(clamp((r.batteryVolts - 3) / 1.2, 0, 1) * 100),
    deviceParts: (r: Reading) => {
      const [site, kind, serial] = r.deviceId.split("-");
      return { site: site.toUpperCase(), kind, serial: Number(serial) };
    },
    calibrated: (r: Reading) => {
      const { gain, offset } = CALIBRATION[r.deviceId] ?? { gain: 1, offset: 0 };
      return { ...r, temperature: r.temperature === null ? null : r.temperature * gain + offset };
    },
    dewPoint: (r: Reading) => {
      if (r.temperature === null || r.humidity <= 0) return null;
      const gamma = Math.log(r.humidity / 100) + (17.62 * r.temperature) / (243.12 + r.temperature);
      return round((243.12 * gamma) / (17.62 - gamma), 1);
    },
    vibrationRms: (r: Reading) => Math.sqrt(mean(r.vibration.map((v) => v * v)) ?? 0),
    signalQuality: (r: Reading) => (r.rssi >= -60 ? "good" : r.rssi >= -80 ? "fair" : "poor"),
    coordinates: (r: Reading) => ({ id: r.deviceId, lat: r.position?.lat ?? null, lon: r.position?.lon ?? null }),
    hourBucket: (r: Reading) => r.epochSeconds - (r.epochSeconds % 3600),
    reportedMode: (r: Reading) => {
      try {
        return (JSON.parse(r.payload) as { mode?: string }).mode ?? "unknown";
      } catch {
        return "invalid";
      }
    },
  },
};
