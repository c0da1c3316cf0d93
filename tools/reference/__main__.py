"""`make reference`: brings the generated files up to date."""

from tools.reference.targets import ROOT, write

for path in write(ROOT):
    print(path)
