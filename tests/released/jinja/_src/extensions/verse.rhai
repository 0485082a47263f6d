fn verse(text) {
    text.trim();
    `<p class="verse">${text.split("\n").map(|line| escape(line)).join("<br>")}</p>`
}
