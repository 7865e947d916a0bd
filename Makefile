# LAMBS=path uses a local copy of the lamb records; ARGS passes flags, as in ARGS="--threads 1".
CARGO ?= cargo
RSSTILT = $(CARGO) run --release --locked --
WITH_LAMBS = $(if $(LAMBS),--lambs "$(LAMBS)")
TEST = RSSTILT_TEST_LAMBS="$(LAMBS)" $(CARGO) test --release --locked

LAMBS_URL ?= https://raw.githubusercontent.com/Animesh911/Ranked-Set-Sampling/3581535f75c7dfaba3cdd758d0a619ff722b5b7d/Sheep_Weight.csv
LAMBS_SHA256 = 4e5a6421629e4429f12b185937cfde64a1893aa08ff486f216e9e686930d9ee4
LAMBS_FILE ?= data/Sheep_Weight.csv

RELEASES ?= 954843d 5f7b342

.PHONY: paper paper-precise verify pdf lambs test test-core snapshots fmt lint bench check-install check-python check-r check-datasets \
	check-platforms check-released check-rounding lint-portable lint-workflows r-package

paper:
	$(RSSTILT) paper $(WITH_LAMBS) $(ARGS)

# The summary is compiled in, so the last step rebuilds the binary and then the report.
paper-precise: paper
	$(RSSTILT) paper --replicates 50000 --out paper-precise --resume $(WITH_LAMBS) $(ARGS)
	for seed in 2 3 4 5; do \
		$(RSSTILT) paper --seed $$seed --out paper-precise/seed-$$seed --resume $(WITH_LAMBS) $(ARGS) || exit; \
	done
	sh scripts/keep-precise.sh paper-precise paper
	$(RSSTILT) paper report $(WITH_LAMBS) $(ARGS)

verify:
	$(RSSTILT) verify $(WITH_LAMBS) $(ARGS)

pdf:
	@sh scripts/compile-report.sh paper build

lambs:
	@sh scripts/fetch-lambs.sh "$(LAMBS_URL)" $(LAMBS_SHA256) "$(LAMBS_FILE)" "$(LAMBS_OPTIONAL)"

test:
	$(TEST)

test-core:
	$(CARGO) test --release --locked --no-default-features

# Accepts changed numbers. Give the reason in the commit.
snapshots: paper
	INSTA_UPDATE=always $(TEST)

# `cargo fmt` reaches neither the bindings nor modules that a macro declares.
RUSTFMT = git ls-files -z '*.rs' | xargs -0 rustfmt --edition 2024

fmt:
	$(RUSTFMT)

lint:
	$(RUSTFMT) --check
	$(CARGO) clippy --locked --all-targets -- -D warnings
	$(CARGO) clippy --locked --all-targets --no-default-features -- -D warnings

# The binary of each commit in a list. It is named by its hash, since a branch or a tag can move.
hash_of = $(or $(shell git rev-parse --quiet --verify --short=7 '$(1)^{commit}'),$(error $(1) is not a commit here))
binaries_of = $(foreach commit,$(1),target/baseline/rsstilt-$(call hash_of,$(commit)))

# Earlier commits take turns in one folder, so that their dependencies build once.
.NOTPARALLEL:
target/baseline/rsstilt-%:
	rm -rf target/baseline/source && mkdir -p target/baseline/source
	git archive $* | tar -xmf - -C target/baseline/source
	$(CARGO) build --release --locked --manifest-path target/baseline/source/Cargo.toml --target-dir target/baseline
	cp target/baseline/release/rsstilt $@.part && mv $@.part $@

# BASELINE=commit also builds that commit, and times its paper in the same run. PARTS=groups runs only that table.
bench: $(call binaries_of,$(BASELINE))
	RSSTILT_BENCH_BASELINE=$< RSSTILT_BENCH_PARTS="$(PARTS)" $(CARGO) bench --locked --bench speed -- $(WITH_LAMBS)

# Were the binaries prerequisites, every other target would need git and the history too.
check-released:
	$(MAKE) $(call binaries_of,$(RELEASES))
	RSSTILT_RELEASES="$(call binaries_of,$(RELEASES))" \
		$(CARGO) test --release --locked --test answers -- --ignored --nocapture

check-install:
	sh scripts/check-install.sh

# Each package is tested against the command line, and both build in one folder of their own.
check-python check-r:
	$(CARGO) build --release --locked
	RSSTILT_BINARY="$${CARGO_TARGET_DIR:-$(CURDIR)/target}/release/rsstilt" \
		CARGO_TARGET_DIR="$(CURDIR)/target/bindings" sh scripts/$@.sh

check-datasets:
	$(CARGO) build --release --locked
	RSSTILT_BINARY="$${CARGO_TARGET_DIR:-$(CURDIR)/target}/release/rsstilt" sh scripts/check-r-datasets.sh

check-rounding:
	$(CARGO) build --release --locked
	sh scripts/platforms/check-rounding.sh "$${CARGO_TARGET_DIR:-target}/release/rsstilt"

# PLATFORMS=arm, windows or macos checks only that one.
check-platforms: check-rounding
	sh scripts/platforms/check.sh "$${CARGO_TARGET_DIR:-target}/release/rsstilt"

lint-portable:
	sh scripts/platforms/lint.sh

lint-workflows:
	sh scripts/lint-workflows.sh

# A tarball with its crates, in dist/.
r-package:
	sh scripts/build-r-package.sh dist
