//! The nested atoms, or boxes, that MP4, QuickTime and HEIC are made of.

use super::patches::Span;
use super::scan::{Outcome, Scan, TANGLED, big_endian, part, rest, size};
use crate::limits;

/// One box of a file: its kind, and where it and its body lie.
#[derive(Clone)]
pub struct Atom {
    pub kind: [u8; 4],
    pub whole: Span,
    pub body: Span,
    /// Whether it says that it is longer than what holds it.
    pub is_cut: bool,
}

impl Atom {
    /// Reads the atom at the start of `span`, if there is one.
    pub fn read(scan: &mut Scan, span: &Span) -> Outcome<Option<Self>> {
        let head = scan.head(span, 16)?;
        let Some(&[.., a, b, c, d]) = head.get(..8) else { return Ok(None) };
        let (header, length) = match big_endian(&head, 0, 4) {
            Some(0) => (8, Some(size(span))),
            Some(1) => (16, big_endian(&head, 8, 8)),
            length => (8, length),
        };
        Ok(length.filter(|&length| length >= header).map(|length| {
            let whole = part(span, 0, length);
            Self { kind: [a, b, c, d], body: rest(&whole, header), is_cut: size(&whole) < length, whole }
        }))
    }

    /// Turns the atom into free space of the same length.
    pub fn erase(&self, scan: &mut Scan) {
        scan.write(self.whole.start + 4, b"free".to_vec());
        scan.fill(self.body.clone(), 0);
    }
}

/// The atoms in `span`, up to the first that is malformed.
pub fn atoms_in(scan: &mut Scan, span: &Span) -> Outcome<Vec<Atom>> {
    let mut atoms = Vec::new();
    let mut left = span.clone();
    while let Some(atom) = Atom::read(scan, &left)? {
        if atoms.len() == limits::MEDIA_PARTS {
            return Err(TANGLED);
        }
        left.start = atom.whole.end;
        atoms.push(atom);
    }
    Ok(atoms)
}

/// The first atom of this kind.
pub fn named<'a>(atoms: &'a [Atom], kind: &[u8; 4]) -> Option<&'a Atom> {
    atoms.iter().find(|atom| atom.kind == *kind)
}

/// The atoms inside the first of this kind.
pub fn inside(scan: &mut Scan, atoms: &[Atom], kind: &[u8; 4]) -> Outcome<Vec<Atom>> {
    named(atoms, kind).map_or(Ok(Vec::new()), |atom| atoms_in(scan, &atom.body))
}

/// The body of the first of this kind; empty if there is none.
pub fn body_of(scan: &mut Scan, atoms: &[Atom], kind: &[u8; 4]) -> Outcome<Vec<u8>> {
    named(atoms, kind).map_or(Ok(Vec::new()), |atom| scan.read(atom.body.clone()))
}
