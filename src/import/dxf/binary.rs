//! Binary DXF, rewritten as the lines of a text DXF so that one reader serves both.

use std::io::Write;

pub const SIGNATURE: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

/// Stops where the bytes run out; the reader then finds the file cut off.
pub fn to_lines(mut bytes: &[u8]) -> Vec<u8> {
    // Before R13 a group code is one byte, so the first, 0, is followed at once by a letter.
    let wide = bytes.get(1) == Some(&0) || bytes.starts_with(&999_u16.to_le_bytes());
    let mut lines = Vec::new();
    while lines.len() as u64 <= crate::import::limits::FILE_BYTES && pair(&mut bytes, wide, &mut lines).is_some() {}
    lines
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    bytes.split_off(..N)?.try_into().ok()
}

fn pair(bytes: &mut &[u8], wide: bool, lines: &mut Vec<u8>) -> Option<()> {
    let short = if wide { 255 } else { take::<1>(bytes)?[0] };
    let code = if short == 255 { u16::from_le_bytes(take(bytes)?) } else { short.into() };
    let value = match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
            format!("{:?}", f64::from_le_bytes(take(bytes)?)).into_bytes()
        }
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
            i16::from_le_bytes(take(bytes)?).to_string().into_bytes()
        }
        90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(take(bytes)?).to_string().into_bytes(),
        160..=169 => i64::from_le_bytes(take(bytes)?).to_string().into_bytes(),
        290..=299 => take::<1>(bytes)?[0].to_string().into_bytes(),
        310..=319 | 1004 => {
            let length = usize::from(take::<1>(bytes)?[0]);
            bytes.split_off(..length).map(|_| b"00".to_vec())?
        }
        _ => {
            let length = bytes.iter().position(|&byte| byte == 0)?;
            bytes.split_off(..=length)?[..length].iter().map(|&byte| byte.max(b' ')).collect()
        }
    };
    writeln!(lines, "{code}").ok()?;
    lines.extend(value);
    lines.push(b'\n');
    Some(())
}
