#!/usr/bin/env bash
# release.sh [DIR]: builds an archive for each system, and their checksums, in DIR (default: dist).
# It needs Go, Node.js, tar and zip.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:-$root/dist}"
out=$(cd "${1:-$root/dist}" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

cd "$root"
version=$(go run . --version | cut -d ' ' -f 2)
go run ./scripts/site "$stage/site"
archives=()
for os in linux darwin windows; do
  for arch in amd64 arm64; do
    name=chocorepl-$version-${os/darwin/macos}-$arch
    mkdir "$stage/$name"
    CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -ldflags '-s -w' -o "$stage/$name/" .
    cp -R README.md docs "$stage/site" "$stage/$name/"
    if [[ $os == windows ]]; then
      archive=$name.zip
      (cd "$stage" && zip -qr "$archive" "$name")
    else
      archive=$name.tar.gz
      tar -C "$stage" -czf "$stage/$archive" "$name"
    fi
    mv "$stage/$archive" "$out/"
    archives+=("$archive")
  done
done

cd "$out"
if command -v sha256sum >/dev/null; then
  sha256sum "${archives[@]}"
else
  shasum -a 256 "${archives[@]}"
fi | tee SHA256SUMS
