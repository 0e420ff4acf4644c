export function whole(number: number): string {
  return String(Math.round(number)).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function count(number: number, noun: string, plural = `${noun}s`): string {
  return `${whole(number)} ${number === 1 ? noun : plural}`;
}

export function significant(number: number, digits = 3): string {
  if (Number.isNaN(number)) return "–";
  const magnitude = Math.abs(number);
  if (magnitude !== 0 && (magnitude < 1e-4 || magnitude >= 1e12)) {
    return number.toExponential(digits - 1);
  }
  return magnitude >= 10 ** digits ? whole(number) : String(Number(number.toPrecision(digits)));
}

/** A degree, cut or volume: whole in an unweighted graph. */
export function amount(number: number): string {
  return significant(number, 4);
}

export function epsText(eps: number): string {
  return eps.toExponential(2);
}
