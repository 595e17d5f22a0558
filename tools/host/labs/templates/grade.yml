# Grades each push on GitHub. The step fails if any points are lost, and its log says why.
name: grade
on: [push, workflow_dispatch]
permissions:
  contents: read
jobs:
  grade:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - name: Install the compiler and QEMU
        run: sudo sh .turnstile/tools/setup run
      - name: Grade
        run: sh .turnstile/tools/turnstile grade
