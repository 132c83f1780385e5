.PHONY: run test lint bench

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
