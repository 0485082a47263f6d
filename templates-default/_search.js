{
  const form = /** @type {HTMLFormElement} */ (document.currentScript?.parentNode);
  const load = () => {
    if (form.querySelector("script[src]")) return;
    const script = form.appendChild(document.createElement("script"));
    script.onerror = () => {
      script.remove();
      form.querySelector("[role=status]")?.replaceChildren(form.dataset.failed ?? "");
    };
    script.src = new URL(form.dataset.script ?? "", form.action).href;
  };
  form.addEventListener("input", load);
  if ("home" in form.dataset && (form.q.value = new URLSearchParams(location.search).get("q") ?? "")) load();
  addEventListener("keydown", (event) => {
    const isTyping = document.activeElement?.matches(":read-write, select");
    if (event.key !== "/" || event.ctrlKey || event.metaKey || isTyping) return;
    event.preventDefault();
    form.q.focus();
  });
}
