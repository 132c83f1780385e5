// The posts that are built into the binary.
&[
    ("hypertherm", include_str!("hypertherm.toml")),
    ("linuxcnc", include_str!("linuxcnc.toml")),
]
