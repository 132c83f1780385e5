//! Text as editors and CAD programs save it.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use std::borrow::Cow;

/// Decodes by the byte-order mark, then as UTF-16 or UTF-8 if it looks so, and else by `legacy`.
pub fn decode<'a>(bytes: &'a [u8], legacy: impl FnOnce() -> &'static Encoding) -> Cow<'a, str> {
    let (encoding, bytes) = match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, mark)), _) if encoding != encoding_rs::UTF_8 => (Some(encoding), &bytes[mark..]),
        (Some((_, mark)), _) => (None, &bytes[mark..]),
        (None, [1..=255, 0, 1..=255, 0, ..]) => (Some(UTF_16LE), bytes),
        (None, [0, 1..=255, 0, 1..=255, ..]) => (Some(UTF_16BE), bytes),
        _ => (None, bytes),
    };
    let text = match (encoding, std::str::from_utf8(bytes)) {
        (None, Ok(text)) => Cow::Borrowed(text),
        _ => encoding.unwrap_or_else(legacy).decode_without_bom_handling(bytes).0,
    };
    let lone_return = |(at, _): (usize, &str)| !matches!(text.as_bytes().get(at + 1), Some(b'\r' | b'\n'));
    if text.match_indices('\r').any(lone_return) { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text }
}
