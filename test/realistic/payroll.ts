import { caseClass, Decimal, decimal } from "firesteel";
import { z } from "zod";
import { daysBetween, round, sum } from "./helpers.js";

class Employee extends caseClass({
  id: z.int(),
  firstName: z.string(),
  lastName: z.string(),
  department: z.string(),
  contract: z.enum(["full_time", "part_time", "contractor"]),
  salary: decimal(12, 2),
  bonus: decimal(10, 2).nullable(),
  hiredOn: z.date(),
  leftOn: z.date().nullable(),
  managerId: z.int().nullable(),
  weeklyHours: z.array(z.number()),
}) {
  get fullName(): string {
    return `${this.firstName} ${this.lastName}`;
  }

  get isActive(): boolean {
    return this.leftOn === null;
  }

  yearsOfService(on: Date): number {
    return Math.floor(daysBetween(this.hiredOn, this.leftOn ?? on) / 365.25);
  }
}

const PERIOD_END = new Date("2024-06-30T00:00:00Z");
const PENSION_RATE = Decimal.from("0.045");
const COST_CENTRES = new Map([
  ["Engineering", "CC-100"],
  ["Sales", "CC-200"],
  ["Finance", "CC-300"],
]);
const TAX_BANDS = [
  { from: 12_000, to: 50_000, rate: 0.2 },
  { from: 50_000, to: 125_000, rate: 0.4 },
  { from: 125_000, to: Infinity, rate: 0.45 },
];

const rows = [
  new Employee({
    id: 1,
    firstName: "Ysolde",
    lastName: "Marrowick",
    department: "Finance",
    contract: "full_time",
    salary: Decimal.from("148000.00"),
    bonus: Decimal.from("32000.00"),
    hiredOn: new Date("2011-09-01"),
    leftOn: null,
    managerId: null,
    weeklyHours: [44, 47.5, 40, 52],
  }),
  new Employee({
    id: 14,
    firstName: "Tobin",
    lastName: "O'Quarrel",
    department: "Engineering",
    contract: "full_time",
    salary: Decimal.from("86500.50"),
    bonus: null,
    hiredOn: new Date("2019-06-17"),
    leftOn: null,
    managerId: 1,
    weeklyHours: [40, 40, 38, 40],
  }),
  new Employee({
    id: 27,
    firstName: "Inés",
    lastName: "Valdorre",
    department: "Sales",
    contract: "part_time",
    salary: Decimal.from("23400.00"),
    bonus: Decimal.from("5100.75"),
    hiredOn: new Date("2024-05-02"),
    leftOn: null,
    managerId: 1,
    weeklyHours: [20, 22.5, 0, 18],
  }),
  new Employee({
    id: 31,
    firstName: "Kael",
    lastName: "van Drummel",
    department: "Engineering",
    contract: "contractor",
    salary: Decimal.from("104000.00"),
    bonus: null,
    hiredOn: new Date("2022-01-01"),
    leftOn: new Date("2024-02-29"),
    managerId: 14,
    weeklyHours: [],
  }),
  new Employee({
    id: 40,
    firstName: "Perrin",
    lastName: "Ashgrove-Tull",
    department: "Support",
    contract: "part_time",
    salary: Decimal.from("11250.25"),
    bonus: Decimal.from("0.00"),
    hiredOn: new Date("2020-12-31"),
    leftOn: new Date("2023-11-15"),
    managerId: 27,
    weeklyHours: [12],
  }),
  new Employee({
    id: 52,
    firstName: "Odalys",
    lastName: "Fenwhistle",
    department: "Sales",
    contract: "full_time",
    salary: Decimal.from("50000.00"),
    bonus: Decimal.from("4000.00"),
    hiredOn: new Date("2016-03-14"),
    leftOn: null,
    managerId: 1,
    weeklyHours: [41, 49, 39.25, 40],
  }),
];

export const domain = {
  name: "payroll",
  rowType: Employee,
  rows,
  filters: {
    activeEngineers: (e: Employee) => e.isActive && e.department === "Engineering",
    highEarners: (e: Employee) => e.salary.compareTo(100_000) > 0,
    noManager: (e: Employee) => e.managerId === null,
    longService: (e: Employee) => e.yearsOfService(PERIOD_END) >= 5,
    leftThisYear: (e: Employee) => e.leftOn?.getUTCFullYear() === 2024,
    overHoursLimit: (e: Employee) => e.weeklyHours.some((hours) => hours > 48),
    outsizedBonus: (e: Employee) => e.bonus !== null && e.bonus.toNumber() / e.salary.toNumber() > 0.2,
    anniversaryThisMonth: (e: Employee) => e.hiredOn.getUTCMonth() === PERIOD_END.getUTCMonth(),
  },
  maps: {
    directory: (e: Employee) => ({ id: e.id, name: e.fullName, department: e.department }),
    monthlyPay: (e: Employee) => ({ id: e.id, gross: e.salary.dividedBy(12, 2) }),
    totalCompensation: (e: Employee) => e.salary.plus(e.bonus ?? 0),
    pension: (e: Employee) => ({ id: e.id, contribution: e.salary.times(PENSION_RATE).round(2) }),
    withRaise: (e: Employee) => e.copy({ salary: e.salary.times("1.03").round(2) }),
    incomeTax: (e: Employee) => {
      const income = e.salary.toNumber();
      let tax = 0;
      for (const band of TAX_BANDS) {
        if (income > band.from) tax += (Math.min(income, band.to) - band.from) * band.rate;
      }
      return { id: e.id, tax: round(tax) };
    },
    overtimeHours: (e: Employee) => sum(e.weeklyHours.map((hours) => Math.max(0, hours - 40))),
    costCentre: (e: Employee) => ({ id: e.id, costCentre: COST_CENTRES.get(e.department) ?? "CC-999" }),
    login: (e: Employee) => (e.firstName[0] + e.lastName).toLowerCase().replace(/[^a-z]/g, ""),
    leaveDays: (e: Employee) => {
      switch (e.contract) {
        case "full_time":
          return 25 + Math.min(5, e.yearsOfService(PERIOD_END));
        case "part_time":
          return 15;
        default:
          return 0;
      }
    },
    salaryBand: (e: Employee) => {
      const lower = Math.floor(e.salary.toNumber() / 25_000) * 25;
      return `${lower}k-${lower + 25}k`;
    },
    exportLine: (e: Employee) => [e.id, e.lastName.toUpperCase(), e.firstName, e.salary.toString()].join(";"),
  },
};
