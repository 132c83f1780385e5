.PHONY: run test lint bench bench-growth bench-layout bench-workbench windows test-windows

run:
	@mkdir -p target
	cargo run --release --locked -- samples/flanges.dxf --post hypertherm -o target

test:
	cargo test --locked

lint:
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings

# NESTS=folder measures a folder with a routes.tsv; FLAGS="--effort quick" passes options on.
bench:
	NESTS="$(NESTS)" FLAGS="$(FLAGS)" cargo bench --locked --bench routes
	$(if $(NESTS),,$(MAKE) bench-layout bench-workbench bench-growth)

# How the time grows with the size of the drawing. CASE=concentric picks cases by name.
bench-growth:
	CASE="$(CASE)" cargo bench --locked --bench growth

# The time, the memory and the metal of layouts. It takes CASE and FLAGS too.
bench-layout:
	CASE="$(CASE)" FLAGS="$(FLAGS)" cargo bench --locked --bench layout

# How soon the workbench answers a drag, a new quantity and a click. It needs Chromium. DRAWING=file is clicked on.
bench-workbench:
	DRAWING="$(DRAWING)" cargo bench --locked --bench workbench

# The two targets below run as root on Debian 12. Its rustc-web can build the standard library for Windows.
WINDOWS := x86_64-pc-windows-gnu
EXE := target/windows/$(WINDOWS)/release/dxf2nc.exe
ZIPPED := target/dxf2nc-windows
install = dpkg -s $(1) >/dev/null 2>&1 || { apt-get update && apt-get install -y --no-install-recommends $(1); }

windows:
	$(call install,rustc-web cargo-web rust-web-src gcc-mingw-w64-x86-64-win32 zip)
	RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo build --release --locked -Zbuild-std \
		--target $(WINDOWS) --target-dir target/windows
	rm -rf $(ZIPPED) $(ZIPPED).zip
	mkdir -p $(ZIPPED)
	cp $(EXE) samples/flanges.dxf docs/workbench.png $(ZIPPED)
	sed 's/$$/\r/' docs/operator.md > $(ZIPPED)/Guide.txt
	cd target && zip -r dxf2nc-windows.zip dxf2nc-windows

test-windows: windows
	$(call install,wine wine64 curl)
	cargo build --release --locked
	tests/windows/run $(ZIPPED)/dxf2nc.exe target/release/dxf2nc
