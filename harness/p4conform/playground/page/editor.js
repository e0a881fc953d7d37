// An editor on Ace. Offline and with no copy of Ace, it is a plain text area.

const dark = matchMedia("(prefers-color-scheme: dark)");

export function loadAce(folder) {
  return new Promise((done) => {
    const script = document.createElement("script");
    Object.assign(script, { src: `${folder}ace.js`, onload: done, onerror: done });
    document.head.append(script);
  }).then(() => window.ace?.config.set("basePath", folder));
}

export function makeEditor(element, label, changed, mode) {
  return window.ace ? onAce(element, label, changed, mode) : onTextArea(element, label, changed);
}

function onAce(element, label, changed, mode) {
  const editor = ace.edit(element, {
    mode, textInputAriaLabel: label, enableKeyboardAccessibility: true,
    useWorker: false, showPrintMargin: false, fontSize: 13,
  });
  const { session } = editor;
  const theme = () => editor.setTheme(`ace/theme/cloud_editor${dark.matches ? "_dark" : ""}`);
  dark.addEventListener("change", theme);
  theme();
  session.on("change", changed);
  const markers = { wrong: [], here: [] };
  const mark = (kind, ranges, shape) => {
    markers[kind].forEach((marker) => session.removeMarker(marker));
    markers[kind] = ranges.map((range) => session.addMarker(new ace.Range(...range), kind, shape));
  };
  return {
    get: () => session.getValue(),
    set: (text) => session.setValue(text),
    go(line) {
      editor.gotoLine(line);
      editor.focus();
    },
    point(line) {
      mark("here", line ? [[line - 1, 0, line - 1, 1]] : [], "fullLine");
      if (line) editor.scrollToLine(line - 1, true);
    },
    complain(problems) {
      session.setAnnotations(problems.map(({ line, message, severity }) => (
        { row: line - 1, text: message, type: severity === "error" ? "error" : "warning" })));
      mark("wrong", problems.filter((each) => each.end_line).map((each) => (
        [each.line - 1, each.column - 1, each.end_line - 1, each.end_column - 1])), "text");
    },
  };
}

function onTextArea(element, label, changed) {
  const area = element.appendChild(document.createElement("textarea"));
  Object.assign(area, { ariaLabel: label, spellcheck: false, oninput: changed });
  return {
    get: () => area.value,
    set: (text) => { area.value = text; },
    go(line) {
      const start = area.value.split("\n").slice(0, line - 1).join("\n").length + (line > 1);
      area.setSelectionRange(start, start);
      area.focus();
    },
    point() {},
    complain() {},
  };
}
