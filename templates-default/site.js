// The theme toggle, a copy button on code, tabs, the reader's place in the page's contents, and a way on from the 404 page.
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

  // A choice holds wherever a tab has the same title, on this page and on later ones.
  /** @type {string[]} the latest first */
  let chosen = [];
  try {
    chosen = [...JSON.parse(localStorage.getItem("plainsite-tabs") ?? "[]")];
  } catch {
    // Without storage a choice holds for this page.
  }
  const tabSets = [...document.querySelectorAll(".tabs:has(> .tab > .tab-title)")].map((set, number) => {
    const panels = /** @type {HTMLElement[]} */ ([...set.querySelectorAll(":scope > .tab:has(> .tab-title)")]);
    const bar = Object.assign(document.createElement("div"), { className: "tab-bar", role: "tablist" });
    const buttons = panels.map((panel, at) => {
      const button = Object.assign(document.createElement("button"), { type: "button", role: "tab", id: `Tab-${number}-${at}` });
      button.append(...(panel.querySelector(".tab-title")?.cloneNode(true).childNodes ?? []));
      Object.assign(panel, { role: "tabpanel", id: `${button.id}-panel` });
      button.setAttribute("aria-controls", panel.id);
      panel.setAttribute("aria-labelledby", button.id);
      button.addEventListener("click", () => choose(at));
      // The browser's own search, or a link, has found something in it.
      panel.addEventListener("beforematch", () => show(at));
      panel.addEventListener("reveal", () => show(at));
      return button;
    });
    const titles = buttons.map((button) => button.textContent?.trim().toLowerCase() ?? "");
    const show = (/** @type {number} */ own) =>
      panels.forEach((panel, at) => {
        Object.assign(buttons[at], { ariaSelected: String(at === own), tabIndex: at === own ? 0 : -1 });
        Object.assign(panel, { hidden: at !== own && "until-found", tabIndex: at === own ? 0 : -1 });
      });
    const choose = (/** @type {number} */ own) => {
      const top = bar.getBoundingClientRect().top;
      tabSets.forEach((other) => other.titles.includes(titles[own]) && other.show(other.titles.indexOf(titles[own])));
      show(own);
      // Tabs further up may have changed their height.
      scrollBy(0, bar.getBoundingClientRect().top - top);
      buttons[own].focus();
      chosen = [...new Set([titles[own], ...chosen])].slice(0, 50);
      try {
        localStorage.setItem("plainsite-tabs", JSON.stringify(chosen));
      } catch {
        // As above.
      }
    };
    bar.addEventListener("keydown", (event) => {
      const at = buttons.findIndex((button) => button === event.target);
      const forward = bar.matches(":dir(rtl)") ? -1 : 1;
      const next = { ArrowRight: at + forward, ArrowLeft: at - forward, Home: 0, End: -1 }[event.key];
      if (next === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      choose((next + buttons.length) % buttons.length);
    });
    bar.append(...buttons);
    panels[0].before(bar);
    const earlier = chosen.find((title) => titles.includes(title));
    show(earlier ? titles.indexOf(earlier) : Math.max(0, panels.findIndex((panel) => panel.matches(".selected"))));
    return { titles, show };
  });
  const revealTarget = () => {
    const target = document.querySelector(":target");
    if (!target?.closest(".tab[hidden]")) return;
    target.dispatchEvent(new Event("reveal", { bubbles: true }));
    target.scrollIntoView();
  };
  addEventListener("hashchange", revealTarget);
  addEventListener("load", revealTarget);

  const versions = /** @type {HTMLDetailsElement | null} */ (document.querySelector(".versions"));
  addEventListener("click", (event) => versions && !event.composedPath().includes(versions) && (versions.open = false));
  addEventListener("keydown", (event) => versions && event.key === "Escape" && (versions.open = false));

  const links = [...document.querySelectorAll(".contents a")];
  const markPlace = () => {
    const topOf = (/** @type {Element} */ link) => document.getElementById(link.getAttribute("href")?.slice(1) ?? "")?.getBoundingClientRect().top;
    const current = links.findLast((link) => (topOf(link) ?? Infinity) < 100);
    links.forEach((link) => link.classList.toggle("current", link === current));
  };
  if (links.length) addEventListener("scroll", markPlace, { passive: true });

  const sidebar = document.getElementById("sidebar");
  const showOwnEntry = () => {
    const topOf = (/** @type {Element} */ entry) => entry.getBoundingClientRect().top - (sidebar?.firstElementChild?.getBoundingClientRect().top ?? 0);
    const own = /** @type {HTMLElement | null | undefined} */ (sidebar?.querySelector("[aria-current]"));
    if (sidebar && own && topOf(own) > sidebar.clientHeight - 80) sidebar.scrollTop = topOf(own) - sidebar.clientHeight / 2;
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
