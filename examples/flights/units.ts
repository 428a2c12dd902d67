const KILOMETRES_PER_MILE = 1.609344;

export function toKilometres(miles: number): number {
  return miles * KILOMETRES_PER_MILE;
}
