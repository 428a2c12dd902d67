import { caseClass } from "firesteel";
import { z } from "zod";
import { isoDay, MS_PER_HOUR } from "./helpers.js";

class Flight extends caseClass({
  carrier: z.string(),
  number: z.int(),
  origin: z.string(),
  destination: z.string(),
  departure: z.date(),
  arrival: z.date().nullable(),
  delay: z.int().nullable(),
  miles: z.int(),
  seats: z.int(),
  passengers: z.int(),
  cancelled: z.boolean(),
  stops: z.array(z.string()),
}) {
  get loadFactor(): number {
    return this.passengers / this.seats;
  }

  get km(): number {
    return this.miles * 1.609344;
  }
}

const HUBS = ["ORD", "ATL", "DEN"];
const AIRPORTS: Record<string, { city: string; country: string }> = {
  ORD: { city: "Chicago", country: "US" },
  ATL: { city: "Atlanta", country: "US" },
  DEN: { city: "Denver", country: "US" },
  SFO: { city: "San Francisco", country: "US" },
  LIS: { city: "Lisbon", country: "PT" },
  NRT: { city: "Tokyo", country: "JP" },
};
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

const rows = [
  new Flight({
    carrier: "Q7",
    number: 118,
    origin: "SFO",
    destination: "ORD",
    departure: new Date("2024-07-01T06:05:00Z"),
    arrival: new Date("2024-07-01T10:25:00Z"),
    delay: -4,
    miles: 1846,
    seats: 180,
    passengers: 171,
    cancelled: false,
    stops: [],
  }),
  new Flight({
    carrier: "Q7",
    number: 9,
    origin: "ORD",
    destination: "NRT",
    departure: new Date("2024-07-05T22:40:00Z"),
    arrival: new Date("2024-07-06T15:10:00Z"),
    delay: 245,
    miles: 6274,
    seats: 290,
    passengers: 296,
    cancelled: false,
    stops: ["SFO"],
  }),
  new Flight({
    carrier: "X2",
    number: 4410,
    origin: "DEN",
    destination: "ASE",
    departure: new Date("2024-12-24T15:00:00Z"),
    arrival: null,
    delay: null,
    miles: 125,
    seats: 70,
    passengers: 0,
    cancelled: true,
    stops: [],
  }),
  new Flight({
    carrier: "X2",
    number: 302,
    origin: "ATL",
    destination: "DEN",
    departure: new Date("2024-03-10T09:30:00Z"),
    arrival: new Date("2024-03-10T12:52:00Z"),
    delay: 15,
    miles: 1199,
    seats: 160,
    passengers: 74,
    cancelled: false,
    stops: [],
  }),
  new Flight({
    carrier: "V0",
    number: 77,
    origin: "LIS",
    destination: "SFO",
    departure: new Date("2024-01-01T00:15:00Z"),
    arrival: new Date("2024-01-01T18:00:00Z"),
    delay: 62,
    miles: 5680,
    seats: 250,
    passengers: 203,
    cancelled: false,
    stops: ["ATL", "DEN"],
  }),
  new Flight({
    carrier: "Q7",
    number: 119,
    origin: "ORD",
    destination: "SFO",
    departure: new Date("2024-09-14T18:45:00Z"),
    arrival: new Date("2024-09-14T23:20:00Z"),
    delay: 0,
    miles: 1846,
    seats: 180,
    passengers: 180,
    cancelled: false,
    stops: [],
  }),
];

export const domain = {
  name: "flights",
  rowType: Flight,
  rows,
  filters: {
    operated: (f: Flight) => !f.cancelled,
    delayed: (f: Flight) => (f.delay ?? 0) > 15,
    touchesHub: (f: Flight) => HUBS.includes(f.origin) || HUBS.includes(f.destination),
    international: (f: Flight) => AIRPORTS[f.origin]?.country !== AIRPORTS[f.destination]?.country,
    overbooked: (f: Flight) => f.passengers > f.seats,
    halfEmpty: (f: Flight) => !f.cancelled && f.loadFactor < 0.5,
    nonstopFromSfo: (f: Flight) => f.origin === "SFO" && f.stops.length === 0,
    arrivesNextDay: (f: Flight) => f.arrival !== null && isoDay(f.arrival) !== isoDay(f.departure),
    secondHalfOfYear: (f: Flight) => f.departure >= new Date("2024-07-01"),
  },
  maps: {
    code: (f: Flight) => f.carrier + f.number,
    routeDelay: (f: Flight) => ({ route: `${f.origin}-${f.destination}`, delay: Math.max(f.delay ?? 0, 0) }),
    cityPair: (f: Flight) => [f.origin, f.destination].sort().join("/"),
    itinerary: (f: Flight) => [f.origin, ...f.stops, f.destination],
    blockHours: (f: Flight) => (f.arrival ? (f.arrival.getTime() - f.departure.getTime()) / MS_PER_HOUR : null),
    weekday: (f: Flight) => ({ day: WEEKDAYS[f.departure.getUTCDay()], passengers: f.passengers }),
    loadLabel: (f: Flight) => `${(f.loadFactor * 100).toFixed(1)}%`,
    destinationCity: (f: Flight) => AIRPORTS[f.destination]?.city ?? f.destination,
    compensation: (f: Flight) => {
      if (!f.cancelled && (f.delay === null || f.delay < 180)) return 0;
      let perPassenger = 600;
      if (f.km <= 1500) {
        perPassenger = 250;
      } else if (f.km <= 3500) {
        perPassenger = 400;
      }
      return perPassenger * f.passengers;
    },
    boardTime: (f: Flight) => {
      const pad = (n: number) => n.toString().padStart(2, "0");
      return `${pad(f.departure.getHours())}:${pad(f.departure.getMinutes())}`;
    },
    capacity: ({ carrier, seats, passengers, miles }: Flight) => ({
      carrier,
      seatMiles: seats * miles,
      passengerMiles: passengers * miles,
    }),
  },
};
