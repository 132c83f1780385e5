//! Material tables from other programs, and finding a material in the list.

use crate::support::*;

const TOOLS: &str = "[Tool0]\nType=PlasmaTool\nName=65A 1/4\\\" Stainless\nKerf\\ width=1.8\nFeed\\ rate=2030\n\
    Pierce\\ delay=0.5\nLead\\ in=0\n[Tool0/Custom]\nPreset\\ volts=126\n\
    [Tool1]\nType=MillTool\nName=Drill\n\
    [Tool2]\nType=PlasmaTool\nName=25mm steel edge start\nFeed\\ rate=200\n\
    [Tool3]\nType=PlasmaTool\nName=Unfinished\nFeed\\ rate=0\n";
const QTPLASMAC: &str = "# Ours\n[MATERIAL_NUMBER_1]\nNAME = Träger 10ga\nKERF_WIDTH = 0.05\nCUT_HEIGHT = 0.06\n\
    CUT_SPEED = 100\nCUT_AMPS = 45\n";
const LIBRARY: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<LightBurnLibrary DisplayName="Shop"><Material name="Birch &amp; oak">
<Entry Thickness="4.0000" Desc="Through"><CutSetting type="Cut">
<speed Value="5"/><maxPower Value="90"/><numPasses Value="3"/><kerf Value="-0.1"/>
</CutSetting></Entry>
<Entry Thickness="-1.0000" Desc="Shade"><CutSetting type="Scan"><speed Value="200"/></CutSetting></Entry>
</Material></LightBurnLibrary>
"#;

fn imported(table: impl AsRef<[u8]>, flags: &str) -> Run {
    Shop::new().put("table", table).run(&format!("materials --from table {flags}"))
}

/// The numbers of the one material that was printed.
fn numbers<const N: usize>(run: &Run, name: &str, keys: [&str; N]) -> [f64; N] {
    let file: toml::Table = run.ok().program.parse().unwrap();
    assert_eq!(file["materials"].as_table().unwrap().len(), 1);
    keys.map(|key| file["materials"][name][key].as_float().unwrap())
}

#[test]
fn a_sheetcam_table_is_read_and_each_row_that_is_skipped_is_told() {
    let run = imported(TOOLS, "");
    let keys = ["thickness", "amps", "volts", "feed", "kerf", "lead_in"];
    assert_eq!(numbers(&run, "65A 1/4\" Stainless", keys), [6.35, 65.0, 126.0, 2030.0, 1.8, 6.0]);
    run.says("\"Drill\" at line 10: it is no plasma tool").says("starting at an edge").says("no cutting speed");
    assert!(run.program.contains("metal = \"stainless\""));
}

#[test]
fn a_qtplasmac_table_needs_its_units_and_is_read_as_windows_saves_it() {
    imported(QTPLASMAC, "").refused("--units inch");
    imported(QTPLASMAC, "--units mm").refused("the other --units");
    let with_returns = QTPLASMAC.replace('\n', "\r\n");
    let wide: Vec<u8> = format!("\u{feff}{with_returns}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy: Vec<u8> = with_returns.replace("0.", "0,").chars().map(|letter| letter as u8).collect();
    for bytes in [QTPLASMAC.into(), wide, legacy] {
        let run = imported(bytes, "--units inch");
        assert_eq!(numbers(&run, "Träger 10ga", ["feed", "kerf", "thickness"]), [2540.0, 1.27, 3.42]);
    }
}

#[test]
fn a_lightburn_library_gives_power_passes_and_the_whole_kerf() {
    let run = imported(LIBRARY, "");
    assert_eq!(numbers(&run, "Birch & oak 4mm Through", ["feed", "power_percent", "kerf"]), [300.0, 90.0, 0.2]);
    run.says("Skipped \"Birch & oak Shade\" at line 6");

    let shop = Shop::new();
    let tag = Sheet::new().rectangle(5.0, 5.0, 60.0, 30.0).circle(20.0, 20.0, 5.0).raw("8 Holes");
    shop.put("a.dxf", tag.line((30.0, 10.0), (50.0, 10.0)).raw("8 Etch").dxf()).put("mine.toml", &run.program);
    let strokes = || shop.run("a.dxf --post grbl --material mine.toml -o -").says("3 passes").trace().cuts.len();
    assert_eq!(strokes(), 3 + 3 + 1);
    shop.put("a.job.toml", "format = 1\n[[operations]]\nlayer = 'Holes'\naction = 'cut'\npasses = 1\n");
    assert_eq!(strokes(), 3 + 1 + 1);
}

#[test]
fn a_damaged_table_is_refused_with_its_line() {
    imported(TOOLS.replace("=2030", "=fast"), "").refused("line 5");
    imported(TOOLS.replace("Kerf\\ width=", "Ker"), "").refused("line 4");
    imported(LIBRARY.replace("\"90\"", "\"full\""), "").refused("line 4");
    imported(LIBRARY.replace("</CutSetting></Entry>\n<Entry", "</Entry>\n<Entry"), "").refused("line 5");
    imported(&LIBRARY[..LIBRARY.len() - 40], "").refused("line 6");
    imported("Dear customer,", "").refused("no material table");
}

#[test]
fn words_narrow_the_list_of_materials() {
    let names = |words: &str| {
        let list = Shop::new().run(&format!("materials {words}")).ok().program.clone();
        list.lines()
            .filter_map(|line| Some(line.strip_prefix("  ")?.split(' ').next()?.to_string()))
            .collect::<Vec<_>>()
    };
    assert_eq!(names("Stainless 65A 3mm"), ["hypertherm65-stainless-3"]);
    assert_eq!(names("aluminum 65 3"), ["hypertherm65-aluminium-3"]);
    Shop::new().run("materials titanium").refused("no material named");
}
