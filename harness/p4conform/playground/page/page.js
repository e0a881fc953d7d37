// The page: it keeps the case, asks the worker, and shows the answers.

import { loadAce, makeEditor } from "./editor.js";
import { pack, unpack } from "./link.js";
import { el, headerViews, outcomeViews, problemView } from "./views.js";

const $ = (selector) => document.querySelector(selector);
const json = (name) => fetch(name).then((response) => response.json());
const TYPING_PAUSE = 300;

let worker, timer, shown, asked = 0, edits = 0, turn = 0, jobs = 0;
const waiting = new Map();

// After any failure Python may be past use, so the next question starts another.
function endWorker(why) {
  worker?.terminate();
  worker = undefined;
  waiting.forEach(({ reject }) => reject(new Error(why)));
  waiting.clear();
}

function startWorker() {
  const failed = (cause) => endWorker(`The playground failed: ${cause}`);
  worker = new Worker("worker.js", { type: "module" });
  worker.onerror = ({ message }) => failed(message ?? "its worker could not be loaded");
  worker.onmessage = ({ data }) => {
    if ("error" in data) return failed(data.error);
    waiting.get(data.id)?.resolve(data.answer);
    waiting.delete(data.id);
  };
}

function ask(question, fields) {
  if (!worker) startWorker();
  worker.postMessage({ id: ++asked, question, fields });
  return new Promise((resolve, reject) => waiting.set(asked, { resolve, reject }));
}

async function job(doing, work) {
  jobs++;
  $("#stop").disabled = false;
  $("#status").textContent = doing;
  const said = await work().then(() => "Ready.", (error) => error.message);
  if (--jobs === 0 || said !== "Ready.") $("#status").textContent = said;
  $("#stop").disabled = jobs === 0;
}

const current = () => ({ program: program.get(), script: script.get(), std: $("#std").value });

function changed() {
  edits++;
  turn++;
  $("#answers").inert = $("#problems").inert = $("#proof").hidden = true;
  $("#stale").hidden = !shown;
  program.point(0);
  [program, script].forEach((editor) => editor.complain([]));
  clearTimeout(timer);
  timer = setTimeout(run, TYPING_PAUSE);
}

// Each answer is shown only if nothing was typed or asked since its question.
function run() {
  clearTimeout(timer);
  const fields = current(), mine = ++turn;
  const whileCurrent = async (question, show) => {
    const answer = mine === turn && await ask(question, fields);
    if (mine === turn) show(answer);
    return answer;
  };
  return job(asked && worker ? "Running…" : "Loading Python…", async () => {
    history.replaceState(null, "", `#${await pack(fields)}`);
    const problems = await whileCurrent("check", showProblems);
    if (!problems || problems.some(({ severity }) => severity !== "warning")) return;
    await whileCurrent("run", (answer) => showRun(fields, answer, problems));
    const words = ["run", "program.p4", "program.stf"];
    await whileCurrent(words, print("#reference"));
    await whileCurrent([...words, "--target", "tofino"], print("#tofino"));
    await whileCurrent(["placement", "program.p4"], print("#placement"));
  });
}

const print = (section) => (text) => { $(`${section} pre`).textContent = text; };

function verify() {
  const mine = edits;
  return job("Proving…", async () => {
    const printed = await ask(["verify", "program.p4"], current());
    if (mine !== edits) return;
    print("#proof")(printed);
    $("#proof").hidden = false;
  });
}

function showProblems(problems) {
  const editorOf = (problem) => (problem.file === "program.stf" ? script : program);
  for (const editor of [program, script]) {
    editor.complain(problems.filter((problem) => problem.line && editorOf(problem) === editor));
  }
  $("#problems").inert = false;
  $("#problems").replaceChildren(
    ...problems.map((problem) => problemView(problem, () => editorOf(problem).go(problem.line))));
}

function showRun(fields, { packets, problems }, warnings) {
  shown = { packets, lines: fields.program.split(/\r\n?|\n/) };
  showProblems([...problems, ...warnings]);
  const chosen = Math.min(Math.max($("#packets").selectedIndex, 0), packets.length - 1);
  $("#packets").replaceChildren(
    ...packets.map(({ line }, n) => el("option", {}, `packet ${n + 1}, on line ${line}`)));
  Object.assign($("#packets"), { selectedIndex: chosen, hidden: packets.length < 2 });
  ["#reference", "#tofino", "#placement"].forEach((section) => print(section)(""));
  $("#answers").inert = false;
  $("#stale").hidden = true;
  showPacket();
}

function showPacket() {
  const packet = shown.packets[$("#packets").selectedIndex];
  const none = el("p", {}, "No packet ran. A line such as ", el("code", {}, "packet 0 0102"), " sends one.");
  $("#outcomes").replaceChildren(...(packet ? outcomeViews(packet) : [none]));
  $("#stepping").hidden = !packet;
  program.point(0);
  if (!packet) return;
  $("#step").max = packet.steps.length - 1;
  showStep(0);
}

function showStep(number) {
  const { steps, cut } = shown.packets[$("#packets").selectedIndex];
  if (!steps[number]) return;
  const { line, text, headers } = steps[number];
  $("#step").value = number;
  $("#event").textContent = `${number + 1} of ${cut ? "the first " : ""}${steps.length}: ${text}`;
  $("#source").textContent = line ? `${line}: ${shown.lines[line - 1]?.trim() ?? ""}` : " ";
  $("#headers").replaceChildren(...headerViews(headers, steps[number - 1]?.headers ?? {}));
  program.point(line);
}

function open(fields) {
  $("#examples").value = fields.name ?? "";
  program.set(fields.program);
  script.set(fields.script);
  $("#std").value = fields.std;
  $("#packets").selectedIndex = 0;
  changed();
  return run();
}

async function follow() {
  if (!location.hash) return open(Object.values(await examples)[0][0]);
  await unpack(location.hash.slice(1)).then(open, (error) => {
    const cause = error.constructor === Error ? error.message : "it is cut short or damaged";
    $("#status").textContent = `This link cannot be read: ${cause}.`;
  });
}

startWorker();
const examples = json("examples.json");
await loadAce((await json("sources.json")).ace);
const program = makeEditor($("#program"), "Program", changed, "ace/mode/c_cpp");
const script = makeEditor($("#script"), "Entries and packets", changed, "ace/mode/text");

$("#run").onclick = run;
$("#verify").onclick = verify;
$("#stop").onclick = () => {
  clearTimeout(timer);
  endWorker("Stopped.");
  $("#run").focus();
};
$("#std").onchange = changed;
$("#packets").onchange = showPacket;
$("#step").oninput = () => showStep($("#step").valueAsNumber);
$("#back").onclick = () => showStep($("#step").valueAsNumber - 1);
$("#forward").onclick = () => showStep($("#step").valueAsNumber + 1);
$("#share").onclick = async () => {
  history.replaceState(null, "", `#${await pack(current())}`);
  const copied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  $("#status").textContent = copied ? "The link is copied." : "Copy the link from the address bar.";
};
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run();
}, true);
addEventListener("hashchange", follow);
follow();

const groups = await examples;
const all = Object.values(groups).flat();
$("#examples").append(...Object.entries(groups).map(([label, group]) => (
  el("optgroup", { label }, group.map(({ name, title }) => el("option", { value: name }, title))))));
$("#examples").onchange = ({ target }) => target.value && open(all.find(({ name }) => name === target.value));
