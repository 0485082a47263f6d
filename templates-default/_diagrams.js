// Draws each diagram in the page's theme. One that cannot be drawn stays as its text.
/**
 * @typedef {object} Mermaid
 * @property {(settings: object) => void} initialize
 * @property {(id: string, text: string) => Promise<{ svg: string }>} render
 */
/** @typedef {typeof globalThis & { mermaid?: Mermaid }} Globals */
{
  const { mermaid } = /** @type {Globals} */ (globalThis);
  const root = document.documentElement;
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const diagrams = [...document.querySelectorAll("pre.mermaid")].map((block) => ({ block, text: block.textContent ?? "" }));
  let drawn = 0;

  const linkNodes = (/** @type {Element} */ block) => {
    const links = block.nextElementSibling?.matches(".diagram-links") ? [...block.nextElementSibling.querySelectorAll("a")] : [];
    for (const node of block.querySelectorAll(".internal-link")) {
      const link = links.find((one) => one.textContent === node.textContent?.trim());
      if (!link) continue;
      const around = document.createElementNS("http://www.w3.org/2000/svg", "a");
      around.setAttribute("href", link.href);
      node.replaceWith(around);
      around.append(node);
    }
  };

  const drawAll = async () => {
    if (!mermaid) return;
    const isDark = root.dataset.theme ? root.dataset.theme === "dark" : prefersDark.matches;
    mermaid.initialize({ startOnLoad: false, suppressErrorRendering: true, theme: isDark ? "dark" : "default" });
    for (const { block, text } of diagrams) {
      try {
        block.innerHTML = (await mermaid.render(`Diagram-${drawn++}`, text)).svg;
        // On a phone it scrolls before it gets too small to read.
        const picture = block.querySelector("svg");
        if (picture?.style.maxWidth) picture.style.minWidth = `calc(${picture.style.maxWidth} * .6)`;
        linkNodes(block);
      } catch (error) {
        console.warn(error);
      }
    }
  };

  // So that Mermaid does not draw them by itself too.
  diagrams.forEach(({ block }) => block.setAttribute("data-processed", "true"));
  let queue = drawAll();
  const drawAgain = () => (queue = queue.then(drawAll));
  prefersDark.addEventListener("change", drawAgain);
  new MutationObserver(drawAgain).observe(root, { attributeFilter: ["data-theme"] });
}
