# LAMBS=path uses a local copy of the lamb records; ARGS passes flags, as in ARGS="--threads 1".
CARGO ?= cargo
RSSTILT = $(CARGO) run --release --locked --
WITH_LAMBS = $(if $(LAMBS),--lambs "$(LAMBS)")
TEST = RSSTILT_TEST_LAMBS="$(LAMBS)" $(CARGO) test --release --locked

LAMBS_URL ?= https://raw.githubusercontent.com/Animesh911/Ranked-Set-Sampling/3581535f75c7dfaba3cdd758d0a619ff722b5b7d/Sheep_Weight.csv
LAMBS_SHA256 = 4e5a6421629e4429f12b185937cfde64a1893aa08ff486f216e9e686930d9ee4
LAMBS_FILE ?= data/Sheep_Weight.csv

.PHONY: paper paper-precise verify pdf lambs test snapshots lint bench check-install

paper:
	$(RSSTILT) paper $(WITH_LAMBS) $(ARGS)

paper-precise:
	$(RSSTILT) paper --replicates 50000 --out paper-precise --resume $(WITH_LAMBS) $(ARGS)

verify:
	$(RSSTILT) verify $(WITH_LAMBS) $(ARGS)

pdf:
	@sh scripts/compile-report.sh paper build

lambs:
	@sh scripts/fetch-lambs.sh "$(LAMBS_URL)" $(LAMBS_SHA256) "$(LAMBS_FILE)"

test:
	$(TEST)

# Accepts changed numbers. Give the reason in the commit.
snapshots: paper
	INSTA_UPDATE=always $(TEST)

lint:
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets -- -D warnings

bench:
	$(CARGO) bench --locked --bench speed -- $(WITH_LAMBS)

check-install:
	sh scripts/check-install.sh
