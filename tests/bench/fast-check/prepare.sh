#!/usr/bin/env bash
# Installs fast-check in the folder given, then lints, type-checks and compiles the benchmark there.
set -euo pipefail
mkdir -p "$1"
cp "$(dirname "$0")"/*.{ts,js,json} "$1"
cd "$1"
npm install --silent --no-audit --no-fund --ignore-scripts
node_modules/.bin/eslint ./*.ts
node_modules/.bin/tsc
