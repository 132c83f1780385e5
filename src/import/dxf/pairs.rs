//! The group codes and values of DXF text.

/// A code line and a value line.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    /// `None` where the line is no group code; `value` is then that line.
    pub code: Option<u16>,
    pub value: &'a str,
    /// The number of the value's line, and the byte at which the pair starts.
    pub line: u32,
    pub offset: usize,
}

#[derive(Clone)]
pub struct Pairs<'a> {
    text: &'a str,
    offset: usize,
    line: u32,
}

impl<'a> Pairs<'a> {
    /// `line` is the number of lines before `text`.
    pub fn new(text: &'a str, line: u32) -> Self {
        Self { text, offset: 0, line }
    }

    fn next_line(&mut self) -> Option<&'a str> {
        let rest = self.text.get(self.offset..).filter(|rest| !rest.is_empty())?;
        let length = rest.bytes().position(|byte| byte == b'\n').unwrap_or(rest.len());
        (self.offset, self.line) = (self.offset + length + 1, self.line + 1);
        Some(rest[..length].trim_ascii())
    }

    /// The first value of a code.
    pub fn text(&self, code: u16) -> Option<&'a str> {
        self.clone().find(|pair| pair.code == Some(code)).map(|pair| pair.value)
    }

    /// The first value of a code as a whole number, or 0.
    pub fn whole(&self, code: u16) -> i32 {
        self.text(code).and_then(number).map_or(0, |value| value as i32)
    }
}

impl<'a> Iterator for Pairs<'a> {
    type Item = Pair<'a>;

    fn next(&mut self) -> Option<Pair<'a>> {
        loop {
            let offset = self.offset;
            let first = self.next_line()?;
            match first.parse() {
                _ if first.is_empty() => {}
                Ok(code) => {
                    return self.next_line().map(|value| Pair { code: Some(code), value, line: self.line, offset });
                }
                Err(_) => return Some(Pair { code: None, value: first, line: self.line, offset }),
            }
        }
    }
}

/// A finite number, with a decimal point or a decimal comma.
pub fn number(text: &str) -> Option<f64> {
    text.parse().or_else(|_| text.replace(',', ".").parse()).ok().filter(|value: &f64| value.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_keep_their_lines_through_padding_and_damage() {
        let pairs = Pairs::new("  0\r\nLINE\r\n\n8\n\noops\n", 0);
        let found: Vec<_> = pairs.map(|pair| (pair.code, pair.value, pair.line)).collect();
        assert_eq!(found, [(Some(0), "LINE", 2), (Some(8), "", 5), (None, "oops", 6)]);
    }

    #[test]
    fn numbers_are_finite_and_may_have_a_comma() {
        assert_eq!(["1,5", "-2e1", "nan", "1e999", ""].map(number), [Some(1.5), Some(-20.0), None, None, None]);
    }
}
