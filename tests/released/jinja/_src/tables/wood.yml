oak: { price: 9.5, hard: true }
larch: { price: 4, hard: false, uses: [planks, decks] }
elm: ~
