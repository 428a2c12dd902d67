export const DEFAULTS = {
  host: "127.0.0.1",
  port: 10_000,
  maxConnections: 100,
  maxMessageBytes: 16 * 2 ** 20,
  idleSeconds: 3600,
  loginSeconds: 10,
};
