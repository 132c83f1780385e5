//! Encodings, versions, and files that are not whole drawings.

use super::*;

/// Binary DXF, with the one-byte group codes of R12 or the later two-byte ones.
fn binary(text: &str, wide: bool) -> Vec<u8> {
    let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
    for pair in text.lines().collect::<Vec<_>>().chunks(2) {
        let code: u16 = pair[0].parse().unwrap();
        bytes.extend(&code.to_le_bytes()[..1 + usize::from(wide)]);
        match code {
            10..=59 => bytes.extend(pair[1].parse::<f64>().unwrap().to_le_bytes()),
            60..=79 => bytes.extend(pair[1].parse::<i16>().unwrap().to_le_bytes()),
            _ => bytes.extend(pair[1].bytes().chain([0])),
        }
    }
    bytes
}

#[test]
fn every_way_of_saving_gives_the_same_program() {
    let text = plate().circle(60.5, 60.25, 10.0).dxf();
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let version = |name: &str| text.replace("HEADER\n", &format!("HEADER\n9\n$ACADVER\n1\n{name}\n")).into_bytes();
    let clean = convert(&text, "");
    for (way, bytes) in [
        ("CR LF", text.replace('\n', "\r\n").into_bytes()),
        ("CR", text.replace('\n', "\r").into()),
        ("CR CR LF", text.replace('\n', "\r\r\n").into()),
        ("double spacing", text.replace('\n', "\n\n").into()),
        ("padding", format!("\n\n{}\n\x1a\0\0", text.replace('\n', " \t\n  ")).into()),
        ("a comment", format!("999\nmade by a script\n{text}").into()),
        ("decimal commas", text.replace('.', ",").into()),
        ("no header", text[text.find("0\nSECTION\n2\nENTITIES").unwrap()..].into()),
        ("no EOF", text.replace("0\nEOF\n", "").into()),
        ("UTF-8 mark", format!("\u{feff}{text}").into()),
        ("UTF-16 LE", utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(&text, u16::to_le_bytes)),
        ("binary R12", binary(&text, false)),
        ("binary", binary(&text, true)),
        ("R10", version("AC1006")),
        ("R2018", version("AC1032")),
    ] {
        let run = convert(bytes, "");
        assert_eq!(run.program, clean.ok().program, "{way}: {}", run.said);
    }
}

#[test]
fn layer_names_are_read_in_the_code_page_and_matched_in_any_case() {
    let header = Sheet::with_header("9 $INSUNITS|70 4|9 $DWGCODEPAGE|3 ANSI_1251");
    let text = header.rectangle(10.0, 10.0, 100.0, 100.0).raw("8 @").circle(60.0, 60.0, 10.0).dxf();
    let (before, after) = text.split_once('@').unwrap();
    for name in [&b"\xd0\xc5\xc7"[..], "РЕЗ".as_bytes(), b"\\U+0420\\U+0415\\U+0417"] {
        cuts_as([before.as_bytes(), name, after.as_bytes()].concat(), "--layer рез", &plate(), &[]);
    }
}

#[test]
fn a_renamed_file_is_told_what_it_is() {
    for (start, what) in
        [("AC1027\0\0", "DWG"), ("%PDF-1.7", "PDF"), ("<svg>", "SVG"), ("Dear Sir", "not a DXF"), ("", "empty")]
    {
        convert(start, "").refused(what);
    }
}

#[test]
fn a_file_that_is_cut_off_is_refused() {
    let text = washer().dxf();
    convert(&text[..text.find("0\nCIRCLE").unwrap()], "").refused("cut off");
    let bytes = binary(&text, true);
    convert(&bytes[..bytes.len() - 30], "").refused("cut off");
}

#[test]
fn a_damaged_entity_is_refused_and_not_lost() {
    for (entity, cause) in [
        ("0 CIRCLE|10 60|20 60|40 1.#INF", "not a number"),
        ("0 CIRCLE|10 nan|20 60|40 5", "not a number"),
        ("0 LINE|10 20|20 20|11 30", "lacks one of its coordinates"),
        ("0 LINE|ten 20", "where a group code is due"),
        ("0 SPLINE|71 3|40 0|40 1|10 20|20 20|10 30|20 30", "SPLINE at line"),
        ("0 INSERT|2 Lost", "\"Lost\" is inserted, but is not in the file"),
    ] {
        convert(plate().raw(entity).dxf(), "").refused(cause);
    }
}

#[test]
fn a_second_drawing_after_the_end_is_refused() {
    convert(plate().dxf() + &Sheet::new().circle(200.0, 60.0, 20.0).dxf(), "").refused("a second drawing follows");
}
