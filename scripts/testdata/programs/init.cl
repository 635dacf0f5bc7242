// Read when the interpreter starts.

ChocoInstallationDir:string := "."

(compiler.safety := 5,
 compiler.source := ChocoInstallationDir / "csrc",
 compiler.naming := 1)

choco :: module(
    source = ChocoInstallationDir / "v1.324",
    uses = list(Reader),
    made_of = list("chocutils", "model", "dom", "intconst1", "search", "chocapi"))

colouring :: module(
    part_of = claire,
    source = ChocoInstallationDir / "apps",
    uses = list(choco),
    made_of = list("graph", "colour"))
