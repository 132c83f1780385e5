//! Any bytes as a DXF file: the importer may refuse them, but not panic, hang or fill the memory.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    dxf2nc::imports(bytes);
});
