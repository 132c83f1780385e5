// The posts that are built into the binary.
&[
    ("hypertherm", include_str!("hypertherm.toml")),
    ("linuxcnc", include_str!("linuxcnc.toml")),
    ("qtplasmac", include_str!("qtplasmac.toml")),
    ("grbl", include_str!("grbl.toml")),
    ("grbl-plasma", include_str!("grbl-plasma.toml")),
    ("mach3", include_str!("mach3.toml")),
    ("firecontrol", include_str!("firecontrol.toml")),
    ("burny", include_str!("burny.toml")),
    ("fangling", include_str!("fangling.toml")),
    ("essi", include_str!("essi.toml")),
]
