export const isLate = (row) => row.delay > 15 && row.origin !== "SFO";
