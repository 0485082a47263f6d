//! Text with choices in it, written `‹one¦another›`. An edit changes one choice, and so one answer.

use fastrand::Rng;

/// A choice, or with a single option the plain text between two choices.
#[derive(Clone)]
struct Piece {
    options: Vec<String>,
    chosen: usize,
}

#[derive(Clone)]
pub struct Text(Vec<Piece>);

impl Text {
    /// Starts with a random option for each choice.
    pub fn new(written: &str, random: &mut Rng) -> Self {
        let piece = |part: &str| {
            let options: Vec<_> = part.split('¦').map(|option| option.replace('↵', "\n")).collect();
            let chosen = random.usize(..options.len());
            Piece { options, chosen }
        };
        Self(written.split(['‹', '›']).map(piece).collect())
    }

    /// The positions that `change` takes.
    pub fn choices(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(|&position| self.0[position].options.len() > 1)
    }

    /// Takes another option, and says which.
    pub fn change(&mut self, position: usize, random: &mut Rng) -> String {
        let lead = self.0[position - 1].options[0].lines().last().unwrap_or_default().to_owned();
        let piece = &mut self.0[position];
        let old = piece.chosen;
        piece.chosen = (old + random.usize(1..piece.options.len())) % piece.options.len();
        format!("{:?} became {:?} after {lead:?}", piece.options[old], piece.options[piece.chosen])
    }

    pub fn current(&self) -> String {
        self.0.iter().map(|piece| piece.options[piece.chosen].as_str()).collect()
    }
}

/// Deals every card once before any comes again, so that a short history leaves little out.
pub struct Deck<T> {
    cards: Vec<T>,
    left: usize,
}

impl<T: Clone> Deck<T> {
    pub fn new(cards: Vec<T>) -> Self {
        Self { cards, left: 0 }
    }

    pub fn deal(&mut self, random: &mut Rng) -> T {
        if self.left == 0 {
            random.shuffle(&mut self.cards);
            self.left = self.cards.len();
        }
        self.left -= 1;
        self.cards[self.left].clone()
    }
}
