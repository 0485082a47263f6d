// The theme toggle, a copy button on code, the reader's place in the page's contents, and a way on from the 404 page.
{
  const root = document.documentElement;
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const isDark = () => (root.dataset.theme ? root.dataset.theme === "dark" : prefersDark.matches);
  const toggle = document.querySelector(".theme-toggle");

  const showTheme = () => {
    toggle?.setAttribute("aria-pressed", String(isDark()));
    if (!document.querySelector("script[data-theme=preferred_color_scheme]")) return;
    const comments = /** @type {HTMLIFrameElement | null} */ (document.querySelector("iframe.giscus-frame"));
    comments?.contentWindow?.postMessage({ giscus: { setConfig: { theme: isDark() ? "dark" : "light" } } }, "https://giscus.app");
  };
  toggle?.addEventListener("click", () => {
    const theme = isDark() ? "light" : "dark";
    root.dataset.theme = theme;
    try {
      // Choosing what the system has goes back to following it.
      if (isDark() === prefersDark.matches) localStorage.removeItem("plainsite-theme");
      else localStorage.setItem("plainsite-theme", theme);
    } catch {
      // Without storage the choice holds for this page.
    }
    showTheme();
  });
  prefersDark.addEventListener("change", showTheme);
  addEventListener("message", (event) => event.origin === "https://giscus.app" && showTheme(), { once: true });
  showTheme();

  const { copy = "", copied = "" } = document.body.dataset;
  for (const block of navigator.clipboard ? document.querySelectorAll("pre:not(.mermaid)") : []) {
    const button = Object.assign(document.createElement("button"), { type: "button", className: "copy", textContent: copy, ariaLive: "polite" });
    button.addEventListener("click", async () => {
      const code = /** @type {Element} */ (block.cloneNode(true));
      // A shell's prompt is no part of the command.
      code.querySelectorAll(".gp").forEach((prompt) => prompt.remove());
      await navigator.clipboard.writeText(code.textContent ?? "");
      button.textContent = copied;
      setTimeout(() => (button.textContent = copy), 1500);
    });
    const holder = Object.assign(document.createElement("div"), { className: "copyable" });
    block.replaceWith(holder);
    holder.append(block, button);
  }

  const links = [...document.querySelectorAll(".contents a")];
  const markPlace = () => {
    const topOf = (/** @type {Element} */ link) => document.getElementById(link.getAttribute("href")?.slice(1) ?? "")?.getBoundingClientRect().top;
    const current = links.findLast((link) => (topOf(link) ?? Infinity) < 100);
    links.forEach((link) => link.classList.toggle("current", link === current));
  };
  if (links.length) addEventListener("scroll", markPlace, { passive: true });

  const sidebar = document.getElementById("sidebar");
  const showOwnEntry = () => {
    const own = /** @type {HTMLElement | null | undefined} */ (sidebar?.querySelector("[aria-current]"));
    if (sidebar && own && own.offsetTop > sidebar.clientHeight - 80) sidebar.scrollTop = own.offsetTop - sidebar.clientHeight / 2;
  };
  sidebar?.addEventListener("toggle", showOwnEntry);
  showOwnEntry();

  // No redirect can differ from its page in letter case alone, so such an address ends up here.
  const home = document.querySelector("[data-missing-below]")?.getAttribute("data-missing-below");
  const tryLowerCase = async (/** @type {string} */ inside) => {
    const lower = inside.split("/").map((name) => encodeURIComponent(decodeURIComponent(name).toLowerCase())).join("/");
    if (decodeURIComponent(lower) === decodeURIComponent(inside)) return;
    const answer = await fetch(home + lower, { method: "HEAD" });
    if (answer.ok) location.replace(home + lower + location.search + location.hash);
  };
  if (home && location.pathname.startsWith(home) && !location.pathname.includes("//")) {
    tryLowerCase(location.pathname.slice(home.length)).catch(() => {});
  }
}
