import { z } from "zod";

const LogLine = z.object({
  timestamp: z.date(),
  ip: z.string(),
  method: z.enum(["GET", "POST", "PUT", "DELETE"]),
  url: z.string(),
  status: z.int(),
  bytes: z.int(),
  durationMs: z.number(),
  userAgent: z.string(),
  referrer: z.string().nullable(),
  headers: z.record(z.string(), z.string()),
});
type LogLine = z.infer<typeof LogLine>;

const BOT_PATTERN = /bot|crawler|spider|curl/i;
const STATIC_EXTENSIONS = [".js", ".css", ".png", ".svg", ".ico"];
const config = { slowMs: 1000, ignoredPaths: ["/healthz", "/metrics"] };
const FIVE_MINUTES = 5 * 60_000;

const rows: LogLine[] = [
  {
    timestamp: new Date("2024-06-03T09:14:07.120Z"),
    ip: "203.0.113.7",
    method: "GET",
    url: "/products/42?utm_source=newsletter&page=2",
    status: 200,
    bytes: 18_432,
    durationMs: 84.2,
    userAgent: "Mozilla/5.0 (Windows NT 10.0) Chrome/125.0 Safari/537.36",
    referrer: "https://www.example.com/mail",
    headers: { "accept-language": "en-GB,en;q=0.9", "x-cache": "HIT" },
  },
  {
    timestamp: new Date("2024-06-03T09:15:00Z"),
    ip: "10.2.0.15",
    method: "GET",
    url: "/healthz",
    status: 200,
    bytes: 2,
    durationMs: 0.4,
    userAgent: "curl/8.5.0",
    referrer: null,
    headers: {},
  },
  {
    timestamp: new Date("2024-06-03T23:59:59.999Z"),
    ip: "198.51.100.23",
    method: "POST",
    url: "/api/v2/users/981/orders",
    status: 502,
    bytes: 0,
    durationMs: 30_001,
    userAgent: "Mozilla/5.0 (iPhone) Mobile Safari/604.1",
    referrer: "https://shop.example.org/cart",
    headers: { "accept-language": "de-DE", "x-request-id": "a1f3" },
  },
  {
    timestamp: new Date("2024-06-04T02:31:44Z"),
    ip: "192.0.2.200",
    method: "GET",
    url: "/static/app.3f9c.js",
    status: 304,
    bytes: 0,
    durationMs: 3,
    userAgent: "Mozilla/5.0 (X11; Linux) Firefox/126.0",
    referrer: "https://shop.example.org/",
    headers: { "x-cache": "MISS" },
  },
  {
    timestamp: new Date("2024-06-04T11:02:10Z"),
    ip: "203.0.113.90",
    method: "GET",
    url: "/search?q=blue%20kettle",
    status: 404,
    bytes: 512,
    durationMs: 1250.5,
    userAgent: "ExampleBot/2.1",
    referrer: null,
    headers: { "accept-language": "fr" },
  },
  {
    timestamp: new Date("2024-06-05T17:45:30Z"),
    ip: "192.168.1.44",
    method: "DELETE",
    url: "/api/v1/sessions/7",
    status: 401,
    bytes: 1_572_864,
    durationMs: 310,
    userAgent: "Mozilla/5.0 Chrome/124.0 Edg/124.0",
    referrer: "",
    headers: { "x-request-id": "77be" },
  },
];

export const domain = {
  name: "web logs",
  rowType: LogLine,
  rows,
  filters: {
    serverErrors: (l: LogLine) => l.status >= 500,
    slowApiCalls: (l: LogLine) => l.url.startsWith("/api/") && l.durationMs > config.slowMs,
    humans: (l: LogLine) => !BOT_PATTERN.test(l.userAgent),
    notProbes: (l: LogLine) => !config.ignoredPaths.includes(l.url),
    staticAssets: (l: LogLine) => STATIC_EXTENSIONS.some((ext) => l.url.endsWith(ext)),
    cacheHits: (l: LogLine) => l.headers["x-cache"] === "HIT",
    deniedWrites: ({ method, status }: LogLine) => method !== "GET" && (status === 401 || status === 403),
    internalTraffic: (l: LogLine) => {
      const [a, b] = l.ip.split(".").map(Number);
      return a === 10 || (a === 172 && b >= 16 && b <= 31) || (a === 192 && b === 168);
    },
    officeHours: (l: LogLine) => {
      const hour = l.timestamp.getUTCHours();
      return hour >= 9 && hour < 18;
    },
  },
  maps: {
    path: (l: LogLine) => l.url.split("?")[0],
    statusClass: (l: LogLine) => `${Math.floor(l.status / 100)}xx`,
    route: (l: LogLine) => ({ method: l.method, route: l.url.replace(/\?.*$/, "").replace(/\/\d+/g, "/:id") }),
    fiveMinuteWindow: (l: LogLine) => ({
      window: new Date(Math.floor(l.timestamp.getTime() / FIVE_MINUTES) * FIVE_MINUTES),
      bytes: l.bytes,
    }),
    referrerHost: (l: LogLine) => (l.referrer ? new URL(l.referrer).hostname : "direct"),
    campaignSource: (l: LogLine) => new URLSearchParams(l.url.split("?")[1] ?? "").get("utm_source"),
    anonymised: (l: LogLine) => ({ ...l, ip: l.ip.replace(/\.\d+$/, ".0") }),
    browser: (l: LogLine) => {
      const agent = l.userAgent.toLowerCase();
      if (agent.includes("edg/")) return "Edge";
      if (agent.includes("chrome")) return "Chrome";
      if (agent.includes("firefox")) return "Firefox";
      if (agent.includes("safari")) return "Safari";
      return "Other";
    },
    language: (l: LogLine) => (l.headers["accept-language"] ?? "en").slice(0, 2),
    apiVersion: (l: LogLine) => {
      const match = l.url.match(/^\/api\/v(\d+)\//);
      return match ? parseInt(match[1], 10) : null;
    },
    metrics: (l: LogLine) => ({ seconds: l.durationMs / 1000, kb: Math.ceil(l.bytes / 1024), ok: l.status < 400 }),
  },
};
