# The .deb; scripts/release runs nfpm in a folder that holds these files.
name: tmclsniff
version: ${VERSION}
arch: ${ARCH}
section: electronics
priority: optional
maintainer: The tmclsniff authors
description: Passive protocol analyzer for Trinamic's TMCL on RS485, RS232 and CAN
license: MIT
suggests: [wireshark]
contents:
  - {src: tmclsniff, dst: /usr/bin/tmclsniff}
  - {src: man/*, dst: /usr/share/man/man1/}
  - {src: completions/tmclsniff.bash, dst: /usr/share/bash-completion/completions/tmclsniff}
  - {src: completions/tmclsniff.zsh, dst: /usr/share/zsh/vendor-completions/_tmclsniff}
  - {src: completions/tmclsniff.fish, dst: /usr/share/fish/vendor_completions.d/tmclsniff.fish}
  - {src: README.md, dst: /usr/share/doc/tmclsniff/README.md}
  - {src: LICENSE, dst: /usr/share/doc/tmclsniff/copyright}
  - {src: THIRD-PARTY-LICENSES, dst: /usr/share/doc/tmclsniff/THIRD-PARTY-LICENSES}
  - {src: docs, dst: /usr/share/doc/tmclsniff/docs, type: tree}
