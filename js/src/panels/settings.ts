/** The solver and its options. Python checks the values, and its errors name the remedy. */
import { h } from "../dom";
import type { View } from "../store";
import { needsPython } from "./offline";
import { popover } from "./popover";

const SOLVERS = {
  path: "path: the whole path",
  grid: "grid: a few steps, faster",
  push: "push: the last step only",
  exact: "exact: small regions",
};

export function settingsPanel({ store, signal }: View): HTMLElement {
  const options = Object.entries(SOLVERS).map(([value, text]) => h("option", { value }, text));
  const solver = h("select", { "aria-label": "Solver" }, ...options);
  const number = (name: string, placeholder?: string) =>
    h("input", { type: "number", step: "any", "aria-label": name, placeholder });
  const [alpha, rho] = [number("alpha"), number("rho")];
  const [maxVolume, epsMin] = [number("Volume limit", "none"), number("Smallest eps", "automatic")];
  alpha.required = rho.required = true;
  const row = (name: string, control: HTMLElement, hint: string) =>
    h("label", { title: hint }, h("span", {}, name), control, h("small", {}, hint));
  const apply = h("button", { type: "submit", class: "ppr-primary" }, "Apply");
  const form = h(
    "form",
    { class: "ppr-settings" },
    row("Solver", solver, ""),
    row("α alpha", alpha, "The chance of following an edge"),
    row("ρ rho", rho, "0.9 draws smooth lines; 0 spreads further"),
    row("Volume limit", maxVolume, "The largest share of the volume in a set"),
    row("Smallest ε", epsMin, "The error allowed: smaller goes deeper"),
    apply,
  );

  function offerRho(): void {
    rho.disabled = solver.value === "grid" || solver.value === "exact";
  }
  solver.addEventListener("change", () => {
    rho.value = { path: "0.9", exact: "1" }[solver.value] ?? "0";
    offerRho();
  });

  const { element, opener, close } = popover("Settings", form, () => {
    const { settings } = store.state.status;
    solver.value = settings.solver;
    const inputs = { alpha, rho, maxVolume, epsMin };
    for (const name of Object.keys(inputs) as (keyof typeof inputs)[]) {
      inputs[name].value = String(settings[name] ?? "");
    }
    offerRho();
  });

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const optional = (input: HTMLInputElement) => (input.value ? input.valueAsNumber : null);
    store.kernel?.send({
      type: "settings",
      solver: solver.value,
      alpha: alpha.valueAsNumber,
      ...(rho.disabled ? {} : { rho: rho.valueAsNumber }),
      maxVolume: optional(maxVolume),
      epsMin: optional(epsMin),
    });
    close();
  });

  needsPython({ store, signal }, opener, apply);
  return element;
}
