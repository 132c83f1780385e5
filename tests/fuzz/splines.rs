//! Any numbers in a well-formed SPLINE, so that the time goes into evaluating and fitting it.
#![no_main]

/// Mostly small numbers, which collide as real knots and points do, and now and then an extreme one.
fn number(byte: u8) -> f64 {
    const EXTREMES: [f64; 8] = [1e-300, 1e-12, 1e-6, 1e5, -1e5, 9e8, 1e300, -1.0];
    EXTREMES.get(usize::from(255 - byte)).copied().unwrap_or(f64::from(byte) / 2.0)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [flags, degree, rest @ ..] = bytes else { return };
    let mut dxf = format!("0\nSECTION\n2\nENTITIES\n0\nSPLINE\n70\n{flags}\n71\n{}\n", degree % 18);
    let mut knot = 0.0;
    for group in rest.chunks_exact(3) {
        let (x, y) = (number(group[1]), number(group[2]));
        dxf += &match group[0] % 8 {
            0 | 1 => {
                knot += x;
                format!("40\n{knot:e}\n")
            }
            2 => format!("41\n{x:e}\n"),
            3 | 4 => format!("10\n{x:e}\n20\n{y:e}\n"),
            kind => format!("1{0}\n{x:e}\n2{0}\n{y:e}\n", kind - 4),
        };
    }
    dxf2nc::imports((dxf + "0\nENDSEC\n0\nEOF\n").as_bytes());
});
