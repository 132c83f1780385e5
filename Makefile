.PHONY: run test lint

run:
	@mkdir -p target
	cargo run --release --locked -- samples/flanges.dxf --post hypertherm -o target

test:
	cargo test --locked

lint:
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
