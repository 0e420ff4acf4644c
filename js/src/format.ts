/** Formatting numbers and names for display. */
export function integer(number: number): string {
  return String(Math.round(number)).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function count(number: number, noun: string, plural = `${noun}s`): string {
  return `${integer(number)} ${number === 1 ? noun : plural}`;
}

/** Rounds to significant digits, and keeps trailing zeros so that a column lines up. */
export function significant(number: number, digits = 3): string {
  if (Number.isNaN(number)) return "–";
  const magnitude = Math.abs(number);
  if (magnitude !== 0 && (magnitude < 1e-4 || magnitude >= 1e12)) {
    return number.toExponential(digits - 1);
  }
  return magnitude >= 10 ** digits - 0.5 || number % 1 === 0
    ? integer(number)
    : number.toPrecision(digits);
}

/** As `significant`, without trailing zeros: for degrees, cuts, volumes and ticks. */
export function amount(number: number, digits = 4): string {
  return significant(number, digits).replace(/\.0*(?=e|$)|(?<=\.\d*[1-9])0+(?=e|$)/, "");
}

/** As Python's format `g`: six digits, with an exponent from a million up and below 0.0001. */
export function general(number: number): string {
  if (!Number.isFinite(number)) return String(number).toLowerCase().replace("inity", "");
  // Python rounds an exact half to the even digit.
  const exact = number.toExponential(40).replace(/(?<=\.\d{4}[02468])50+e/, "e");
  const [digits, power] = Number(exact).toExponential(5).split("e");
  if (Number(power) >= -4 && Number(power) < 6) return String(Number(`${digits}e${power}`));
  return `${Number(digits)}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}

/** Shows 0% or 100% only when the share is exactly that. */
export function percent(share: number): string {
  if (share > 0 && share < 0.01) return "<1%";
  return `${Math.min(Math.round(100 * share + 1e-9), share > 1 - 1e-9 ? 100 : 99)}%`;
}

export function shortened(name: string, longest = 28): string {
  const letters = [...name];
  return letters.length > longest ? `${letters.slice(0, longest - 1).join("")}…` : name;
}

export function epsText(eps: number): string {
  return eps.toExponential(2);
}
