// Gives each block of code a button that copies it. Browsers allow that on https and on localhost.
const { copy, copied } = document.currentScript.dataset;
for (const code of navigator.clipboard ? document.querySelectorAll(".prose pre > code") : []) {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: copy });
  button.setAttribute("aria-live", "polite");
  button.onclick = async () => {
    await navigator.clipboard.writeText(code.textContent);
    button.textContent = copied;
    setTimeout(() => button.textContent = copy, 2000);
  };
  const block = code.parentElement;
  const frame = Object.assign(document.createElement("div"), { className: "copyable" });
  block.replaceWith(frame);
  frame.append(block, button);
}
