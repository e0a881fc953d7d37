// Answers as elements. Whatever comes from a case goes in as a text node.

export function el(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat());
  return element;
}

const starred = (text) => text.split(/(\*+)/).map((part, n) => (n % 2 ? el("mark", {}, part) : part));
const sentence = (text) => text.split("`").map((part, n) => (n % 2 ? el("code", {}, part) : part));
const section = ({ rule, url, section }) => el("a", { href: url, title: section, target: "_blank" }, rule);
const reason = (why) => el("p", {}, why.line ? `Line ${why.line}: ` : "", sentence(why.sentence), " ", section(why));
const row = (name, ...cell) => el("tr", {}, el("th", { scope: "row" }, name), el("td", {}, ...cell));

export function problemView(problem, go) {
  const place = `${problem.file === "program.stf" ? "script line" : "line"} ${problem.line}`;
  const elsewhere = problem.file && !problem.file.startsWith("program.") ? `In ${problem.file}:` : "";
  return el("li", {},
    problem.line ? el("button", { onclick: go }, place) : elsewhere, " ",
    el("b", {}, problem.severity), " ", sentence(problem.message), " ",
    problem.rule ? section(problem) : "");
}

export function outcomeViews({ outcomes, more }) {
  const views = outcomes.map((outcome, n) => el("div", { className: "outcome" },
    outcomes.length > 1 ? el("h3", {}, n ? "Or" : "Either") : "",
    outcome.reasons.map(reason),
    outcome.halted ? el("p", {}, `No outcome is given: ${outcome.halted}.`) : "",
    outcome.outputs.length || outcome.halted ? "" : el("p", {}, "No packet leaves."),
    outcome.outputs.map((output) => el("table", { className: "output" },
      row("port", el("span", { className: "port" }, starred(output.port)), output.reasons.map(reason)),
      row("bytes", el("span", { className: "bytes" }, starred(output.bytes))),
      output.fields.map((field) => row(field.name, starred(field.value), field.reasons.map(reason)))))));
  return more ? [...views, el("p", {}, `And ${more} more outcomes.`)] : views;
}

export function headerViews(headers, before) {
  return Object.entries(headers).map(([name, fields]) => {
    const shown = Object.entries(fields ?? {}).flatMap(([field, value]) => {
      const isNew = name in before && before[name]?.[field] !== value;
      return [el(isNew ? "ins" : "span", {}, `${field}\u00a0=\u00a0${value}`), ", "];
    });
    return row(name, fields ? shown.slice(0, -1) : el("span", { className: "faint" }, "invalid"));
  });
}
