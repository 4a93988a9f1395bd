// Where a printed value came from.
import { $, element, refill } from "./dom.js";
import { say } from "./words.js";

function value({ calc, symbol, value: shown }) {
  const name = element("span", { className: "symbol", innerHTML: symbol }); // escaped by the server
  return [calc ? `${calc}: ` : "", name, symbol ? " = " : "", shown];
}

export function showOrigin(origin, { onValue, onPlace, onClose }) {
  $("origin").hidden = !origin;
  if (!origin) return;
  const { label, place, formula, cite, sources } = origin;
  const jump = element("button", { id: "origin-jump", hidden: !place.line, onclick: () => onPlace(origin) }, say("go_to", place.name));
  const head = element("div", { className: "bar" }, element("b", {}, ...value(origin)), label, element("span", { className: "spring" }), jump, element("button", { id: "origin-close", onclick: onClose }, say("close")));
  const how = formula ? element("code", {}, `= ${formula}`) : say(origin.origin ? `origin_${origin.origin}` : "origin_found");
  const source = (each, index) => element("li", {}, element("button", { id: `origin-${index}`, onclick: () => onValue(each.mark, true) }, ...value(each)), " ", each.label, " ", element("span", { className: "hint" }, each.place.name));
  refill($("origin"), [head, element("p", {}, how, " ", element("span", { className: "hint" }, cite)), element("ul", {}, ...sources.map(source))]);
}
