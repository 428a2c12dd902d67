import { z } from "zod";
import { ageOn, daysBetween, mean, round } from "./helpers.js";

const Visit = z.object({
  patientId: z.string(),
  birthDate: z.date(),
  ward: z.enum(["emergency", "cardiology", "maternity", "general"]),
  admittedAt: z.date(),
  dischargedAt: z.date().nullable(),
  heightCm: z.number().nullable(),
  weightKg: z.number().nullable(),
  bloodPressure: z.string(),
  pulses: z.array(z.int()),
  diagnoses: z.array(z.string()),
  labs: z.array(z.object({ test: z.string(), value: z.number(), low: z.number(), high: z.number() })),
  smoker: z.string().optional(),
});
type Visit = z.infer<typeof Visit>;

const YES = new Set(["y", "yes", "true", "1"]);
const AGE_BANDS = [
  { below: 18, label: "0-17" },
  { below: 40, label: "18-39" },
  { below: 65, label: "40-64" },
];

function bmi({ heightCm, weightKg }: Visit): number | null {
  if (!heightCm || !weightKg) return null;
  return weightKg / (heightCm / 100) ** 2;
}

function parsePressure(text: string): { systolic: number; diastolic: number } {
  const [systolic, diastolic] = text.split("/");
  return { systolic: Number(systolic), diastolic: Number(diastolic) };
}

const rows: Visit[] = [
  {
    patientId: "P-0001",
    birthDate: new Date("1951-04-12"),
    ward: "cardiology",
    admittedAt: new Date("2024-02-01T22:30:00Z"),
    dischargedAt: new Date("2024-02-11T10:00:00Z"),
    heightCm: 172,
    weightKg: 96.4,
    bloodPressure: "158/96",
    pulses: [104, 98, 88, 81],
    diagnoses: ["I21.4", "E11.9", "I10"],
    labs: [
      { test: "glucose", value: 9.8, low: 3.9, high: 5.6 },
      { test: "sodium", value: 139, low: 135, high: 145 },
    ],
    smoker: "Yes",
  },
  {
    patientId: "P-0002",
    birthDate: new Date("1994-10-30"),
    ward: "maternity",
    admittedAt: new Date("2024-03-09T04:15:00Z"),
    dischargedAt: new Date("2024-03-11T12:00:00Z"),
    heightCm: 165,
    weightKg: 71,
    bloodPressure: "118/76",
    pulses: [82, 90, 76],
    diagnoses: ["O80"],
    labs: [{ test: "haemoglobin", value: 10.9, low: 12, high: 16 }],
    smoker: "n",
  },
  {
    patientId: "P-0003",
    birthDate: new Date("2016-06-01"),
    ward: "emergency",
    admittedAt: new Date("2024-05-31T18:00:00Z"),
    dischargedAt: new Date("2024-05-31T21:20:00Z"),
    heightCm: null,
    weightKg: 26.5,
    bloodPressure: "100/62",
    pulses: [112],
    diagnoses: ["S52.5"],
    labs: [],
  },
  {
    patientId: "P-0004",
    birthDate: new Date("1972-01-01"),
    ward: "general",
    admittedAt: new Date("2024-06-20T09:00:00Z"),
    dischargedAt: null,
    heightCm: 188,
    weightKg: 63,
    bloodPressure: "132 / 90",
    pulses: [],
    diagnoses: [],
    labs: [{ test: "glucose", value: 5.6, low: 3.9, high: 5.6 }],
    smoker: " Y ",
  },
  {
    patientId: "P-0005",
    birthDate: new Date("1938-12-25"),
    ward: "emergency",
    admittedAt: new Date("2024-01-07T01:05:00Z"),
    dischargedAt: null,
    heightCm: null,
    weightKg: null,
    bloodPressure: "88/54",
    pulses: [121, 130, 118],
    diagnoses: ["J18.9", "E11.65"],
    labs: [
      { test: "sodium", value: 129, low: 135, high: 145 },
      { test: "glucose", value: 14.2, low: 3.9, high: 5.6 },
    ],
    smoker: "",
  },
  {
    patientId: "P-0006",
    birthDate: new Date("1984-07-15"),
    ward: "general",
    admittedAt: new Date("2024-07-15T11:00:00Z"),
    dischargedAt: new Date("2024-07-16T11:00:00Z"),
    heightCm: 180,
    weightKg: 79.5,
    bloodPressure: "121/79",
    pulses: [64, 61],
    diagnoses: ["K35.8"],
    labs: [{ test: "sodium", value: 141, low: 135, high: 145 }],
    smoker: "no",
  },
];

export const domain = {
  name: "visits",
  rowType: Visit,
  rows,
  filters: {
    stillAdmitted: (v: Visit) => !v.dischargedAt,
    elderlyEmergencies: (v: Visit) => v.ward === "emergency" && ageOn(v.birthDate, v.admittedAt) >= 65,
    diabetic: (v: Visit) => v.diagnoses.some((code) => code.startsWith("E11")),
    hypertensive: (v: Visit) => {
      const { systolic, diastolic } = parsePressure(v.bloodPressure);
      return systolic >= 140 || diastolic >= 90;
    },
    obese: (v: Visit) => (bmi(v) ?? 0) >= 30,
    allLabsNormal: (v: Visit) =>
      v.labs.length > 0 && v.labs.every(({ value, low, high }) => value >= low && value <= high),
    smokers: (v: Visit) => YES.has((v.smoker ?? "").trim().toLowerCase()),
    severalDiagnoses: (v: Visit) => v.diagnoses.length >= 2,
  },
  maps: {
    lengthOfStay: (v: Visit) => ({ ward: v.ward, days: v.dischargedAt && daysBetween(v.admittedAt, v.dischargedAt) }),
    bmiClass: (v: Visit) => {
      const value = bmi(v);
      if (value === null) return "unknown";
      if (value < 18.5) return "underweight";
      if (value < 25) return "normal";
      return value < 30 ? "overweight" : "obese";
    },
    ageBand: (v: Visit) => {
      const age = ageOn(v.birthDate, v.admittedAt);
      return AGE_BANDS.find((band) => age < band.below)?.label ?? "65+";
    },
    pressure: (v: Visit) => ({ patientId: v.patientId, ...parsePressure(v.bloodPressure) }),
    primaryDiagnosis: (v: Visit) => v.diagnoses[0] ?? "none",
    abnormalLabs: (v: Visit) =>
      v.labs
        .filter((lab) => lab.value < lab.low || lab.value > lab.high)
        .map((lab) => ({ test: lab.test, direction: lab.value > lab.high ? "high" : "low" })),
    glucose: (v: Visit) => ({ patientId: v.patientId, glucose: v.labs.find((lab) => lab.test === "glucose")?.value }),
    pulseSummary: (v: Visit) => ({
      average: mean(v.pulses),
      peak: v.pulses.length ? Math.max(...v.pulses) : null,
      readings: v.pulses.length,
    }),
    pulseChanges: (v: Visit) => v.pulses.slice(1).map((pulse, i) => pulse - v.pulses[i]),
    deidentified: (v: Visit) => ({
      birthYear: v.birthDate.getUTCFullYear(),
      month: new Date(Date.UTC(v.admittedAt.getUTCFullYear(), v.admittedAt.getUTCMonth(), 1)),
      codes: v.diagnoses.map((code) => code.substring(0, 3)),
    }),
    weightInPounds: (v: Visit) => (v.weightKg == null ? null : round(v.weightKg * 2.20462, 1)),
    warnings: (v: Visit) => {
      const warnings: string[] = [];
      if (v.pulses.some((pulse) => pulse > 110)) warnings.push("tachycardia");
      if (parsePressure(v.bloodPressure).systolic < 90) warnings.push("hypotension");
      if (v.weightKg === null) warnings.push("no weight");
      return { patientId: v.patientId, warnings };
    },
  },
};
