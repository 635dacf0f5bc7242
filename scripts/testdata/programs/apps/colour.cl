// ********************************************************************
// * colour.cl : nombre chromatique, de trois façons                  *
// ********************************************************************

[makeModel(g:Graph, k:integer) : choco/Problem
 -> let pb := choco/makeProblem(g.title, length(g.vertices) + 1) in
      (for v in g.vertices
         v.colour := choco/makeIntVar(pb, "c" /+ string!(v.index), 1, k),
       for v in g.vertices
         for w in {w in v.neighbours | w.index > v.index}
           choco/post(pb, v.colour !== w.colour),
       pb)]

[properColouring?(g:Graph) : boolean
 -> forall(v in g.vertices |
      known?(value, v.colour) &
      not(exists(w in v.neighbours | w.colour.value = v.colour.value)))]

// --- 1. DSATUR, et au plus une couleur neuve à chaque étape ---------

Saturation <: choco/VarSelector(graph:Graph)

[freeDegree(v:Vertex) : integer
 -> count(list{w in v.neighbours | not(choco/isInstantiated(w.colour))})]

[choco/selectVar(h:Saturation) : (choco/IntVar U {unknown})
 -> let best:any := unknown, bestSize := MAXINT, bestDegree := -1 in
      (for v:Vertex in h.graph.vertices
         let s := choco/getDomainSize(v.colour) in
           (if (s > 1)
               let d := freeDegree(v) in
                 (if (s < bestSize | (s = bestSize & d > bestDegree))
                     (best := v.colour, bestSize := s, bestDegree := d))),
       best)]

OneNewColour <: choco/ValIterator(graph:Graph)

[highestColour(g:Graph, but:choco/IntVar) : integer
 -> let m := 0 in
      (for v in g.vertices
         (if (v.colour != but) when c := get(value, v.colour) in m :max c),
       m)]

[choco/getFirstVal(h:OneNewColour, x:choco/IntVar) : integer -> x.inf]
[choco/getNextVal(h:OneNewColour, x:choco/IntVar, c:integer) : integer
 -> choco/getNextDomainValue(x, c)]
[choco/isOver(h:OneNewColour, x:choco/IntVar, c:integer) : boolean
 -> c >= x.sup | c > highestColour(h.graph, x)]

[byHeuristics(g:Graph) : integer
 -> let k := length(greedyClique(g)) - 1, found := false in
      (until found
         (k :+ 1,
          let pb := makeModel(g, k),
              b := choco/makeAssignVarBranching(Saturation(graph = g), OneNewColour(graph = g)) in
            (found := choco/solve(pb, list(b), false),
             //[GVIEW] ~S couleurs : ~S // k, found,
             if found assert(properColouring?(g)),
             choco/discardProblem(pb))),
       k)]

// --- 2. une recherche écrite à la main ------------------------------

nbLeaves:integer := 0

[explore(pb:choco/Problem, l:list[Vertex]) : void
 -> when v := some(v in l | not(choco/isInstantiated(v.colour))) in
      for c in list{c | c in choco/domain(v.colour)}
        (choco/pushWorld(pb),
         try (choco/setVal(v.colour, c),
              choco/propagate(pb),
              explore(pb, l))
         catch contradiction nil,
         choco/popWorld(pb))
    else nbLeaves :+ 1]

[countColourings(g:Graph, k:integer) : integer
 -> let pb := makeModel(g, k) in
      (nbLeaves := 0,
       choco/propagate(pb),
       explore(pb, g.vertices),
       choco/solve(pb, true),
       if (choco/getNbSol(choco/getGlobalSearchSolver(pb)) != nbLeaves)
          error("les deux recherches ne sont pas d'accord"),
       nbLeaves)]

// --- 3. par optimisation --------------------------------------------

[byMinimizing(g:Graph) : integer
 -> let top := maxDegree(g) + 1,
        pb := makeModel(g, top),
        nb := choco/makeBoundIntVar(pb, "nb", 1, top),
        clique := greedyClique(g) in
      (for v in g.vertices choco/post(pb, nb >= v.colour),
       for i in (1 .. length(clique)) choco/post(pb, clique[i].colour == i),
       choco/minimize(pb, nb,
            list(choco/makeAssignVarBranching(choco/makeDomDegVarHeuristic(list{v.colour | v in g.vertices}))),
            true))]

[claire/study(name:string) : void
 -> try let g := readGraph(name), k := byHeuristics(g) in
          (printf("~S\n", g),
           printf("  nombre chromatique ~S = ~S\n", k, byMinimizing(g)),
           printf("  ~S coloriages\n", countColourings(g, k)))
    catch BadFile printf("~S\n", exception!())]

[claire/main() : void -> for s in list("petersen", "groetzsch", "broken") study(s)]
