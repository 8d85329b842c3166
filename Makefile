PYTHON ?= python3
SHARED ?= ../shared
BIN := .venv/bin
PINS := .ci/constraints.txt
PICO_STUBS := .venv/pico-stubs

# The matrices are small, so threads would only wait for each other.
export OPENBLAS_NUM_THREADS ?= 1

# Some shells set HOST or PORT for their own ends, so only the command line counts.
typed = $(filter command line,$(origin $1))
option = $(if $(call typed,$2),--$1='$(subst ','\'',$($2))')

.PHONY: demo demo-screen docs help test lint pico-test pico-lint score bench bench-rivals soak constraints micropython
.PHONY: flash firmware flash-pico hardware spice

demo: .venv/.demo ## A simulated patient calibrates and uses the box
	$(BIN)/gazebox demo

demo-screen: .venv/.screen ## Play the patient in a browser; PORT=8080 fixes the port
	@$(BIN)/python -m gazebox.screen._demo examples/screen.toml $(if $(call typed,PORT),$(PORT),0)

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z%-]+:.*## / { sub("%", "NAME", $$1); printf "  make %-12s %s\n", $$1, $$2 }' Makefile

test: .venv/.dev micropython ## Run every test
	@$(BIN)/python -m compileall -q device/gazebox host  # the tests start the commands hundreds of times
	$(BIN)/pytest -q -n auto --dist loadfile --no-loadscope-reorder

lint: .venv/.dev pico-lint ## Run ruff, mypy and the import rules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYTHONPATH=.ci $(BIN)/lint-imports --no-cache

docs: .venv/.dev ## Renew the manual's references, and build it as a site in build/site
	$(BIN)/python -m manual build/site

pico-test: .venv/.dev micropython ## Run the Pico's tests alone
	$(BIN)/pytest -q -n auto tests/pico

pico-lint: .venv/.dev $(PICO_STUBS) ## Check the Pico's types against MicroPython's own library
	$(BIN)/mypy --config-file device/pico/mypy.ini

score: .venv/.dev ## Score real EEG, and fail on a step back; SHARED= names the corpus
	$(BIN)/python -m fitting.score $(SHARED) $(ARGS)

bench: bench-core ## Measure the core's speed and memory

bench-%: .venv/.dev micropython ## Run one of tests/benchmarks, as in bench-pico; ARGS= are its options
	PYTHONPATH=tests $(BIN)/python -m benchmarks.$(subst -,_,$*) $(ARGS)

bench-rivals: .venv/.rivals ## Compare the detector with TRCA and FBCCA on real EEG; SHARED= names the corpus
	PYTHONPATH=tests $(BIN)/python -m benchmarks.rivals $(SHARED)/eeg

soak: .venv/.dev ## A simulated week, and 200 kills; SOAK='--days 1 --kills 20 --seed 3' changes that
	PYTHONPATH=tests $(BIN)/python -m soak $(SOAK)

flash: .venv/.demo ## Install on a Pi: HOST=user@address, or ROOT=… BOOT=… for a card; SETTINGS=file
	@$(BIN)/python device/install/flash.py $(call option,host,HOST) $(call option,root,ROOT) \
		$(call option,boot,BOOT) $(call option,settings,SETTINGS)

firmware: .venv/.pico ## Build the Pico's firmware into build/pico
	$(BIN)/python -m pico.bundling.bundle build/pico

flash-pico: firmware ## Put the firmware on a Pico; PORT=/dev/ttyACM0 names it
	@$(BIN)/python -m pico.bundling.flash build/pico $(call option,port,PORT)

hardware: .venv/.dev ## Redraw the schematics and parts list, the boards with KiCad, and the cases with OpenSCAD
	$(BIN)/python -m hardware.source
	nice $(BIN)/python -m hardware.source.layout
	nice $(BIN)/python -m hardware.source.cases

spice: ## Print the amplifier's simulated figures
	cd hardware/spice && ngspice -b figures.cir

constraints: ## Pin the development tools anew, at their newest versions
	$(PYTHON) -m venv --clear .venv/newest
	.venv/newest/bin/pip install -q -e '.[dev]'
	echo '# What the development tools are held to. `make constraints` renews it.' > .venv/newest/pins
	.venv/newest/bin/pip list --format=freeze --exclude-editable --exclude pip --exclude setuptools >> .venv/newest/pins
	mv .venv/newest/pins $(PINS)
	rm -r .venv/newest

micropython: ## Fetch MicroPython and axe-core for the tests; without npm they skip, and say so
	@test -d tests/micropython/node_modules/@micropython -a -d tests/micropython/node_modules/axe-core || \
		! command -v npm >/dev/null || \
		npm install --silent --no-package-lock --prefix tests/micropython

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.demo: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e .
	touch $@

.venv/.screen: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e '.[screen]'
	touch $@

.venv/.dev: pyproject.toml $(PINS) | $(BIN)/python
	$(BIN)/pip install -q -c $(PINS) -e '.[dev]'
	touch $@

.venv/.rivals: .venv/.dev
	$(BIN)/pip install -q -c $(PINS) -e '.[rivals]'
	touch $@

.venv/.pico: .venv/.demo $(PINS)
	$(BIN)/pip install -q -c $(PINS) mpremote mpy-cross
	touch $@

$(PICO_STUBS): | $(BIN)/python
	$(BIN)/pip install -q --target $@ 'micropython-rp2-stubs~=1.29.0'
