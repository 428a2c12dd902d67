import { z } from "zod";
import { ageOn, capitalize, daysBetween, isBlank } from "./helpers.js";

const User = z.object({
  id: z.string(),
  name: z.string(),
  email: z.string(),
  phone: z.string().nullable(),
  birthDate: z.date().optional(),
  signedUpAt: z.date(),
  lastSeenAt: z.date().nullable(),
  plan: z.enum(["free", "pro", "enterprise"]),
  roles: z.array(z.string()),
  verified: z.boolean(),
  settings: z.object({ locale: z.string(), newsletter: z.boolean().optional() }).nullable(),
});
type User = z.infer<typeof User>;

const AS_OF = new Date("2024-08-01T00:00:00Z");
const EMAIL = /^[^\s@]+@[^\s@]+\.[^\s@]+$/;
const PLAN_PRICES = { free: 0, pro: 12, enterprise: 49 } as const;

const hasRole = (user: User, role: string) => user.roles.includes(role);

const rows: User[] = [
  {
    id: "u_01",
    name: "mirabel  THORNQUIST",
    email: " Mirabel.T@Example.com ",
    phone: "(202) 555-0143",
    birthDate: new Date("1988-08-02"),
    signedUpAt: new Date("2021-03-04T12:00:00Z"),
    lastSeenAt: new Date("2024-07-30T08:00:00Z"),
    plan: "pro",
    roles: ["editor", "admin"],
    verified: true,
    settings: { locale: "en-US", newsletter: true },
  },
  {
    id: "u_02",
    name: "Dov Pellinore",
    email: "dov+test@example.org",
    phone: null,
    signedUpAt: new Date("2024-07-28T23:10:00Z"),
    lastSeenAt: null,
    plan: "free",
    roles: [],
    verified: false,
    settings: null,
  },
  {
    id: "u_03",
    name: "Zoë van Ravelijn",
    email: "zoe@corp.example",
    phone: "+1 415 555 0199",
    birthDate: new Date("2008-02-29"),
    signedUpAt: new Date("2023-12-31T23:30:00Z"),
    lastSeenAt: new Date("2024-01-15T10:00:00Z"),
    plan: "enterprise",
    roles: ["viewer"],
    verified: true,
    settings: { locale: "nl-NL" },
  },
  {
    id: "u_04",
    name: "Quillon",
    email: "not an email",
    phone: "  ",
    birthDate: new Date("1959-11-20"),
    signedUpAt: new Date("2019-10-01T00:00:00Z"),
    lastSeenAt: new Date("2022-05-05T05:05:00Z"),
    plan: "free",
    roles: ["viewer", "viewer", "billing"],
    verified: false,
    settings: { locale: "fr", newsletter: false },
  },
  {
    id: "u_05",
    name: " Sunniva Okoro-Blythe ",
    email: "sunniva@example.net",
    phone: "555-0107",
    birthDate: new Date("2006-08-01"),
    signedUpAt: new Date("2024-04-01T09:00:00Z"),
    lastSeenAt: new Date("2024-07-31T22:00:00Z"),
    plan: "pro",
    roles: ["editor"],
    verified: true,
    settings: { locale: "en-GB", newsletter: true },
  },
  {
    id: "u_06",
    name: "Hallam Brisket",
    email: "HB@CORP.EXAMPLE",
    phone: null,
    signedUpAt: new Date("2022-06-15T14:45:00Z"),
    lastSeenAt: new Date("2024-06-01T00:00:00Z"),
    plan: "enterprise",
    roles: ["admin"],
    verified: false,
    settings: { locale: "de-DE", newsletter: true },
  },
];

export const domain = {
  name: "users",
  rowType: User,
  rows,
  filters: {
    verified: (u: User) => u.verified,
    validEmail: (u: User) => EMAIL.test(u.email.trim()),
    unverifiedAdmins: (u: User) => hasRole(u, "admin") && !u.verified,
    mailable: (u: User) => u.verified && u.settings?.newsletter === true,
    dormant: (u: User) => daysBetween(u.lastSeenAt ?? u.signedUpAt, AS_OF) > 90,
    adults: (u: User) => u.birthDate !== undefined && ageOn(u.birthDate, AS_OF) >= 18,
    missingPhone: (u: User) => isBlank(u.phone),
    externalUsers: (u: User) => !u.email.toLowerCase().endsWith("@corp.example"),
  },
  maps: {
    normalisedEmail: (u: User) => ({ ...u, email: u.email.trim().toLowerCase() }),
    emailDomain: (u: User) => u.email.split("@")[1]?.trim().toLowerCase() ?? null,
    displayName: (u: User) => u.name.trim().split(/\s+/).map(capitalize).join(" "),
    nameParts: (u: User) => {
      const [first, ...rest] = u.name.trim().split(/\s+/);
      return { first, last: rest.join(" ") || null };
    },
    phoneDigits: (u: User) => u.phone?.replace(/\D/g, "").slice(-10) ?? null,
    withoutPersonalData: ({ name, email, phone, birthDate, ...rest }: User) => rest,
    cohort: (u: User) => `${u.signedUpAt.getUTCFullYear()}-Q${Math.floor(u.signedUpAt.getUTCMonth() / 3) + 1}`,
    annualRevenue: (u: User) => ({ id: u.id, plan: u.plan, arr: PLAN_PRICES[u.plan] * 12 }),
    distinctRoles: (u: User) => [...new Set(u.roles)].sort(),
    preferences: (u: User) => ({
      id: u.id,
      locale: u.settings?.locale ?? "en-US",
      newsletter: u.settings?.newsletter ?? false,
    }),
    profileCompleteness: (u: User) => [u.phone, u.birthDate, u.settings, u.verified].filter(Boolean).length / 4,
    experimentArm: (u: User) => {
      let hash = 0;
      for (let i = 0; i < u.id.length; i++) {
        hash = (hash * 31 + u.id.charCodeAt(i)) >>> 0;
      }
      return hash % 2 === 0 ? "control" : "treatment";
    },
  },
};
