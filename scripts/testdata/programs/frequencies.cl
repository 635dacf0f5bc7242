// frequencies.cl: give each radio link a frequency, far enough from those of its neighbours.

claire/FAPVIEW:integer := 1
claire/FAPDEBUG:integer := 4

// ==================================================================
// The network
// ==================================================================

NBLINKS :: 8
LINK :: (1 .. NBLINKS)
BAND :: {1, 2, 3, 5, 6, 8, 9, 10, 12}
DUPLEX :: 7

Gap[i:LINK, j:LINK] : integer := 0
Freq[i:LINK] : (choco/IntVar U {unknown}) := unknown

Priority <: thing(weight:integer)
hard :: Priority(weight = 1000)
soft :: Priority(weight = 1)

Interference <: object(from:LINK, to:LINK,
                       priority:Priority = hard,
                       constraint:choco/AbstractConstraint)

[self_print(x:Interference) : void
 -> printf("|f~S - f~S| > ~S", x.from, x.to, Gap[x.from, x.to])]

[interfere(i:LINK, j:LINK, d:integer, p:Priority) : Interference
 -> Gap[i,j] := d, Gap[j,i] := d,
    Interference(from = i, to = j, priority = p)]

// Each line holds two links, their gap, and 1 if it may be given up. A 0 ends the list.
[readNetwork(file:string) : void
 -> let p := fopen(file, "r") in
      (while true
         let i := read(p) in
           (if (i = 0) break(nil)
            else let j := read(p), d := read(p) in
                   interfere(i, j, d, (if (read(p) = 1) soft else hard))),
       fclose(p))]

// ==================================================================
// The model
// ==================================================================

[duplex?(a:integer, b:integer) : boolean -> abs(a - b) = DUPLEX]

// third-order intermodulation: 2a - b falls on c
[intermodulate?(l:list[integer]) : boolean -> 2 * l[1] - l[2] = l[3]]

// one table of forbidden pairs for each gap, shared by its constraints
TooClose[d:(0 .. 12)] : choco/BinRelation := unknown

[tooClose(d:integer) : choco/BinRelation
 -> when r := get(TooClose, d) in r
    else let r := choco/makeBinRelation(1, 12, 1, 12) in
           (for a in BAND
              for b in {b in BAND | abs(a - b) <= d} choco/setTruePair(r, a, b),
            TooClose[d] := r,
            r)]

[makeNetwork(ac:{3, 4, 2001}) : choco/Problem
 -> let pb := choco/makeProblem("fap" /+ string!(ac), 2 * NBLINKS) in
      (for i in LINK Freq[i] := choco/makeIntVar(pb, "f" /+ string!(i), BAND),
       for i in {i in LINK | i mod 2 = 1}
         choco/post(pb, choco/binConstraint(Freq[i], Freq[i + 1],
                                            choco/makeBinTruthTest(duplex? @ integer), ac)),
       for x in Interference
         (x.constraint := choco/binConstraint(Freq[x.from], Freq[x.to],
                                              tooClose(Gap[x.from, x.to]), false, ac),
          choco/post(pb, x.constraint)),
       choco/post(pb, choco/infeasTestConstraint(list(Freq[1], Freq[3], Freq[5]),
                                                 intermodulate? @ list[integer])),
       pb)]

// ==================================================================
// A value heuristic: take a frequency again when possible
// ==================================================================

Reuse <: choco/ValSelector()

[popularity(f:integer) : integer
 -> size({i in LINK | choco/isInstantiatedTo(Freq[i], f)})]

[choco/getBestVal(h:Reuse, x:choco/IntVar) : integer
 -> let best := choco/getInf(x) in
      (for f in choco/domain(x)
         (if (popularity(f) > popularity(best)) best := f),
       //[FAPDEBUG] ~S takes ~S // x, best
       best)]

[strategy() : list[choco/AbstractBranching]
 -> list<choco/AbstractBranching>(
       choco/makeAssignOrForbidBranching(choco/makeDomDegVarHeuristic(), Reuse()))]

[countPlans(pb:choco/Problem) : integer
 -> let algo := choco/makeGlobalSearchSolver(true, strategy()) in
      (choco/attach(algo, pb), choco/run(algo), algo.choco/nbSol)]

// ==================================================================
// Giving up one soft constraint
// ==================================================================

[relax(pb:choco/Problem) : void
 -> for x in {x in Interference | x.priority = soft}
      (choco/pushWorld(pb),
       choco/setPassive(x.constraint),
       printf("  without ~S: ~S plans\n", x, countPlans(pb)),
       choco/popWorld(pb))]

// ==================================================================
// Shaving: a frequency whose choice fails at once can go
// ==================================================================

[shave(pb:choco/Problem) : integer
 -> let removed := 0 in
      (choco/propagate(pb),
       for i in LINK
         for f in copy(list!(choco/domain(Freq[i])))
           let w := world?(), ok := true in
             (world+(),
              try (choco/setVal(Freq[i], f), choco/propagate(pb))
              catch contradiction
                (ok := false,
                 case choco/getContradictionCause(pb)
                   (choco/IntVar nil,
                    choco/AbstractConstraint nil,
                    any error("no cause for ~S", Freq[i]))),
              world=(w),
              if not(ok) (choco/remVal(Freq[i], f), choco/propagate(pb), removed :+ 1)),
       removed)]

[narrowest(pb:choco/Problem) : void
 -> let top := choco/makeBoundIntVar(pb, "top", 1, 12),
        algo := choco/makeGlobalSearchMinimizer(top, true, strategy()) in
      (for i in LINK choco/post(pb, top >= Freq[i]),
       choco/attach(algo, pb),
       choco/setMaxSolutionStorage(algo, 5),
       choco/run(algo),
       choco/restoreSolution(algo, choco/getNbSol(algo)),
       assert(forall(x in Interference |
                x.priority = soft | abs(Freq[x.from].value - Freq[x.to].value) > Gap[x.from, x.to])),
       printf("the highest frequency can be ~S\n", top.value))]

[main() : void
 -> readNetwork("data/network.txt"),
    for ac in list(3, 4, 2001)
      let pb := makeNetwork(ac) in
        (printf("AC~A: ~A plans\n", ac, countPlans(pb)),
         if (ac = 2001) relax(pb)),
    let pb := makeNetwork(2001) in
      (for x in Interference (if (x.priority = soft) choco/setPassive(x.constraint)),
       printf("hard constraints alone: ~S plans\n", countPlans(pb)),
       shave(pb),
       printf("after shaving: ~S plans\n", countPlans(pb)),
       narrowest(pb))]

(main())
