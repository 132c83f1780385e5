//! Blocks that a controller would reject, or read in a way of its own.

use crate::post::words::GcodeBlock;

/// The modal groups of RS274/NGC that bear on cutting: a block may hold one code of each.
const MODAL_GROUPS: &[(u8, &[f64])] = &[
    (b'G', &[0.0, 1.0, 2.0, 3.0, 31.0, 38.2, 38.3, 38.4, 38.5]),
    (b'G', &[20.0, 21.0, 70.0, 71.0]),
    (b'G', &[40.0, 41.0, 41.1]),
    (b'G', &[43.0, 43.1, 49.0]),
    (b'G', &[54.0, 55.0, 56.0, 57.0, 58.0, 59.0, 59.1, 59.2, 59.3]),
    (b'G', &[61.0, 61.1, 64.0]),
    (b'G', &[90.0, 91.0]),
    (b'G', &[90.1, 91.1]),
    (b'M', &[3.0, 4.0, 5.0]),
    (b'M', &[0.0, 1.0, 2.0, 30.0]),
];

/// Refuses a repeated word, and two codes of one modal group.
pub fn check(block: &GcodeBlock) -> Result<(), String> {
    for (index, word) in block.words.iter().enumerate() {
        let (letter, earlier) = (char::from(word.letter), &block.words[..index]);
        if !b"GM".contains(&word.letter) {
            if earlier.iter().any(|other| other.letter == word.letter) {
                return Err(format!("a block has two {letter} words"));
            }
            continue;
        }
        let Some(code) = word.value else { continue };
        let group = MODAL_GROUPS.iter().find(|(of, codes)| *of == word.letter && codes.contains(&code));
        let Some((_, rivals)) = group else { continue };
        if let Some(rival) = rivals.iter().find(|&&rival| earlier.iter().any(|other| other.is(word.letter, rival))) {
            return Err(format!("a block has {letter}{rival} and {letter}{code}, which are of one modal group"));
        }
    }
    Ok(())
}
