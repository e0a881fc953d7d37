// Runs the package on Pyodide, away from the page, which can end it at any time.

const sources = fetch("sources.json").then((response) => response.json());
const ready = start();
let solver;

async function start() {
  const indexURL = new URL((await sources).pyodide, location).href;
  const archive = fetch("package.zip").then((response) => response.arrayBuffer());
  const { loadPyodide } = await import(`${indexURL}pyodide.mjs`);
  const python = await loadPyodide({ indexURL });
  python.unpackArchive(await archive, "zip");
  python.runPython(`
import contextlib, io, json, pathlib
from p4conform.cli import main
from p4conform.playground import answers

def answer(request):
    question, case = json.loads(request)
    if isinstance(question, str):
        return json.dumps(getattr(answers, question)(case["program"], case["script"], case["std"]))
    pathlib.Path("program.p4").write_text(case["program"], errors="replace")
    pathlib.Path("program.stf").write_text(case["script"], errors="replace")
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
        main([*question, "--std", case["std"]])
    return json.dumps(printed.getvalue())
`);
  return python;
}

async function loadSolver(python) {
  const { z3 } = await sources;
  if (z3.endsWith(".whl")) return python.loadPackage(new URL(z3, location).href);
  await python.loadPackage("micropip");
  await python.pyimport("micropip").install(z3);
}

// A question is the name of a function in answers.py, or the words of a command.
onmessage = async ({ data: { id, question, fields } }) => {
  try {
    const python = await ready;
    if (question[0] === "verify") await (solver ??= loadSolver(python));
    const answer = python.globals.get("answer")(JSON.stringify([question, fields]));
    postMessage({ id, answer: JSON.parse(answer) });
  } catch (error) {
    postMessage({ id, error: String(error.message ?? error).trim().split("\n").at(-1) });
  }
};
