//! The built-in materials, and printing one.

use crate::posts::POSTS;
use crate::support::*;
use dxf2nc::{Material, Settings};

fn plate() -> String {
    Sheet::new().rectangle(30.0, 30.0, 80.0, 60.0).dxf()
}

fn number(name: &str, key: &str) -> Option<f64> {
    let file: toml::Table = Material::named(name, &[]).unwrap().to_toml().parse().unwrap();
    file["materials"][name].get(key)?.as_float()
}

fn plasma_rows() -> Vec<String> {
    let names = Material::built_in().into_iter().map(|material| material.name().to_owned());
    names.filter(|name| number(name, "amps").is_some()).collect()
}

#[test]
fn every_material_prints_as_a_file_that_reads_back_the_same() {
    let read = |text: &str| Settings::read("mine.toml", text.as_bytes(), &[]).unwrap().materials().to_vec();
    let own = "format = 1\n[materials.'1/4\" \\ plate']\ndescription = 'a \"b\"'\nunits = 'inch'\nlead = 'line'\n\
               overcut = 0.05\nmark_feed = 250\nmark_power = 80\n";
    for material in [Material::built_in(), read(own)].concat() {
        assert_eq!(format!("{:?}", read(&material.to_toml())), format!("{:?}", [material]));
    }
}

#[test]
fn a_printed_material_cuts_as_its_name_does() {
    let shop = Shop::new();
    shop.put("plate.dxf", plate()).put("mine.toml", &shop.run("materials hypertherm85-steel-12").ok().program);
    let cut = |material: &str| shop.run(&format!("plate.dxf --post qtplasmac --material {material} -o -"));
    assert_eq!(cut("mine.toml").ok().program, cut("hypertherm85-steel-12").ok().program);
    shop.put("dxf2nc.toml", "format = 1\n[materials.own]\nfeed = 777\n");
    assert!(shop.run("materials own").ok().program.contains("feed = 777"));
    assert_ne!(shop.run("materials hypertherm85-steel12").says("Did you mean `hypertherm85-steel-12`?").status, 0);
}

#[test]
fn plasma_rows_agree_with_their_charts() {
    let values = |name: &str| ["feed", "pierce_delay"].map(|key| number(&format!("hypertherm{name}"), key).unwrap());
    assert_eq!(
        ["45-steel-2", "45-steel-4.8", "65-steel-6.4", "65-steel-9.5", "45xp-steel-6.4", "85-steel-20"].map(values),
        [[6600.0, 0.3], [1860.0, 0.5], [2286.0, 0.5], [1250.0, 0.7], [1219.0, 0.6], [570.0, 1.5]]
    );
    let mut no_delay = plasma_rows();
    no_delay.retain(|name| number(name, "pierce_delay") == Some(0.0));
    assert!(no_delay.len() == 5 && no_delay.iter().all(|name| number(name, "thickness") <= Some(1.0)), "{no_delay:?}");
}

#[test]
fn plasma_leads_grow_with_the_thickness() {
    for name in plasma_rows() {
        let thickness = number(&name, "thickness").unwrap();
        let lead_in = thickness.floor().max(6.0);
        let wanted = [Some(lead_in), (thickness > 6.4).then_some(lead_in / 2.0)];
        assert_eq!(["lead_in", "lead_out"].map(|key| number(&name, key)), wanted, "{name}");
    }
}

#[test]
fn a_material_for_the_other_kind_of_table_gets_a_warning() {
    for post in POSTS {
        let warns = |material: &str| {
            convert(plate(), &format!("--post {post} --material {material}")).warnings().contains(&"wrong-cutter")
        };
        let is_laser = Shop::new().run(&format!("posts {post}")).program.contains("cutter = \"laser\"");
        assert_eq!([warns("hypertherm45-steel-3"), warns("fibre-steel-3.4")], [is_laser, !is_laser], "{post}");
    }
    let diode = convert(plate(), "--post grbl --material diode5w-basswood-1 --strict");
    assert!(diode.ok().program.contains("M4 S700\n") && !diode.said.contains("pierce height"));
}

#[test]
fn a_share_of_the_power_suits_each_lasers_scale() {
    for (post, word) in [("grbl", "S700"), ("marlin", "S179")] {
        let run = convert(sample("brackets"), &format!("--post {post} --material diode5w-basswood-1"));
        assert!(run.ok().program.contains(word), "{post}");
    }
}
