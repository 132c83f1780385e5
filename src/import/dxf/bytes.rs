//! From the file's bytes to DXF text, whatever its encoding.

use super::binary;
use crate::import::limits::check_file_size;
use crate::notice::{Kind, Notice};
use encoding_rs::Encoding;
use std::borrow::Cow;

const EXPORT: &str = "Export the drawing from CAD as DXF.";

/// Files that people rename to .dxf, by their first bytes.
const SIGNATURES: [(&[u8], &str); 15] = [
    (b"AC1", "a DWG drawing"),
    (b"AC2", "a DWG drawing"),
    (b"AutoCAD DXB", "a DXB plot file"),
    (b"%PDF", "a PDF document"),
    (b"%!PS", "a PostScript file"),
    (b"PK\x03\x04", "a ZIP archive"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"Rar!", "a RAR archive"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"ISO-10303", "a STEP model"),
    (b"solid", "an STL model"),
    (b"\xd0\xcf\x11\xe0", "a CAD or Office document"),
    (b"version https:", "a Git LFS pointer"),
    (b"<", "an HTML, SVG or XML page"),
];

/// The refusal of a file that is `what` instead.
pub fn not_dxf(what: &str) -> Notice {
    Notice::new(Kind::NotDxf, format!("the file is {what}, not a DXF drawing"), EXPORT)
}

/// The text of a text or binary DXF. Refuses an empty file, a huge one, and other known formats.
pub fn text_of(bytes: &[u8]) -> Result<Cow<'_, str>, Notice> {
    check_file_size(bytes.len() as u64)?;
    let start = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).trim_ascii_start();
    if start.is_empty() {
        return Err(Notice::new(Kind::EmptyFile, "the file is empty", EXPORT));
    }
    if let Some((_, what)) = SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature)) {
        return Err(not_dxf(what));
    }
    if let Some(pairs) = bytes.strip_prefix(binary::SIGNATURE) {
        let lines = binary::to_lines(pairs);
        return Ok(crate::text::decode(&lines, || code_page(&lines)).into_owned().into());
    }
    let text = crate::text::decode(bytes, || code_page(bytes));
    // A transfer that turned each CR LF into two line ends.
    let double_spaced = text.trim_start().lines().skip(1).step_by(2).take(8).all(|line| line.trim().is_empty());
    Ok(if double_spaced { text.replace('\r', "").replace("\n\n", "\n").into() } else { text })
}

fn code_page(bytes: &[u8]) -> &'static Encoding {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(8192)]);
    let value =
        head.split_once("$DWGCODEPAGE").and_then(|(_, rest)| rest.split_whitespace().nth(1)).unwrap_or_default();
    let label = match value.trim_start_matches(|c: char| !c.is_ascii_digit()) {
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        "866" => "ibm866".into(),
        number => format!("windows-{number}"),
    };
    Encoding::for_label(label.as_bytes()).unwrap_or(encoding_rs::WINDOWS_1252)
}

/// A name with its `\U+00E4` escapes spelt out.
pub fn unescaped(name: &str) -> String {
    let mut parts = name.split("\\U+");
    let first = parts.next().unwrap_or_default().to_string();
    parts.fold(first, |done, part| {
        match part.get(..4).and_then(|hex| char::from_u32(u32::from_str_radix(hex, 16).ok()?)) {
            Some(letter) => format!("{done}{letter}{}", &part[4..]),
            None => format!("{done}\\U+{part}"),
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_files_are_refused_by_their_kind() {
        assert!(text_of(b"%PDF-1.7").is_err_and(|refusal| refusal.message.contains("a PDF document")));
        assert!(text_of(b"\xef\xbb\xbf \n").is_err_and(|refusal| refusal.cause == Kind::EmptyFile));
    }

    #[test]
    fn text_is_read_in_the_stated_code_page() {
        assert!(text_of(b"9\n$DWGCODEPAGE\n3\nANSI_1251\n8\n\xc4\n").is_ok_and(|text| text.contains('Д')));
    }

    #[test]
    fn only_whole_escapes_are_spelt_out() {
        assert_eq!(unescaped(r"L\U+00F6cher \U+zz"), r"Löcher \U+zz");
    }
}
