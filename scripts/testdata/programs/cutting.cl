;; cutting.cl: cut the ordered pieces out of as few bars as possible.
;; Solved three times: by CLAIRE's own worlds, by one variable per piece, and by patterns.

CUTVIEW :: 1
CUTTALK :: 2

;; ------------------------------------------------------------------
;; orders, pieces and bars
;; ------------------------------------------------------------------

Piece <: object
Order <: object(width:integer, quantity:integer = 1, pieces:list[Piece])
Piece <: object(order:Order, bar:integer = 0, where:choco/IntVar)
(inverse(order) := pieces)

Stock <: object()
abstract(Stock)
Bar <: Stock(rank:integer, length:integer, used:integer = 0)
final(Bar)

BARLENGTH:integer :: 100
MAXBARS :: 8
BARS:list[Bar] := list<Bar>{Bar(rank = i, length = BARLENGTH) | i in (1 .. MAXBARS)}

; a new order makes its pieces
[close(o:Order) : Order -> for i in (1 .. o.quantity) Piece(order = o), o]

width(p:Piece) : integer -> p.order.width
room(b:Bar) : integer => (b.length - b.used)
wider(p:Piece, q:Piece) : boolean -> (width(p) > width(q))

(Order(width = 45, quantity = 3),
 Order(width = 36, quantity = 3),
 Order(width = 31, quantity = 4),
 Order(width = 14, quantity = 2))

[allPieces() : list[Piece] -> sort(wider @ Piece, list!(Piece))]

[lowerBound() : integer
 -> let total := sum(list{o.width * o.quantity | o in Order}) in
      (total + BARLENGTH - 1) / BARLENGTH]

;; ------------------------------------------------------------------
;; 1. without the solver: stored slots, branch() and backtrack()
;; ------------------------------------------------------------------

store(used, bar)
nbOpen:integer := 0
store(nbOpen)

[put(p:Piece, b:Bar) : void
 -> if (width(p) > room(b)) contradiction!(),
    //[CUTTALK] ~S goes to bar ~S // width(p), b.rank,
    b.used :+ width(p),
    p.bar := b.rank,
    nbOpen :max b.rank]

[pack(l:list[Piece], limit:integer) : boolean
 -> if not(l) true
    else exists(i in (1 .. (nbOpen + 1) min limit) |
                  branch((put(l[1], BARS[i]), pack(cdr(l), limit))))]

[byWorlds() : integer
 -> let n := lowerBound(), start := world?() in
      (choice(),
       while not(pack(allPieces(), n)) n :+ 1,
       for b in list{b in BARS | b.used > 0}
         printf("  bar ~S: ~A, ~S left\n", b.rank,
                list{width(p) | p in list{p in allPieces() | p.bar = b.rank}}, room(b)),
       backtrack(start),
       assert(nbOpen = 0 & forall(b in Bar | b.used = 0)),
       n)]

;; ------------------------------------------------------------------
;; 2. one variable per piece, linked to 0/1 variables
;; ------------------------------------------------------------------

[byPieces() : integer
 -> let pb := choco/makeProblem("pieces", 200),
        l := allPieces(),
        n := length(l),
        last := choco/makeIntVar(pb, "last", lowerBound(), MAXBARS),
        inBar := make_list(MAXBARS, nil) in
      (for i in (1 .. n)
         (l[i].where := choco/makeIntVar(pb, "p" /+ string!(i), 1, i min MAXBARS),
          choco/post(pb, l[i].where <= last),
          if (i > 1 & l[i].order = l[i - 1].order)
             choco/post(pb, l[i - 1].where <= l[i].where)),
       for b in (1 .. MAXBARS)
         (inBar[b] := list{choco/makeIntVar(pb, 0, 1) | p in l},
          for i in (1 .. n)
            choco/post(pb, (l[i].where == b) choco/ifOnlyIf (inBar[b][i] == 1)),
          choco/post(pb, list{width(p) | p in l} choco/scalar inBar[b] <= BARLENGTH)),
       let h := choco/makeStaticVarHeuristic(list{p.where | p in l} add last),
           algo := choco/makeGlobalSearchMinimizer(last, false, list(choco/makeAssignVarBranching(h))) in
         (choco/attach(algo, pb),
          choco/run(algo) as integer))]

;; ------------------------------------------------------------------
;; 3. list the full patterns, then choose how often to cut each
;; ------------------------------------------------------------------

Pattern <: object(counts:list[integer], waste:integer, times:choco/IntVar)
[self_print(p:Pattern) : void -> printf("~S wasting ~S", p.counts, p.waste)]

[makePatterns() : void
 -> let pb := choco/makeProblem("patterns", size(Order) + 1),
        widths := list{o.width | o in Order},
        nb := list{choco/makeIntVar(pb, 0, BARLENGTH / w) | w in widths},
        waste := choco/makeBoundIntVar(pb, "waste", 0, min(< @ integer, widths) - 1),
        algo := choco/makeGlobalSearchSolver(true) in
      (choco/post(pb, choco/scalar(widths, nb) + waste == BARLENGTH),
       choco/attach(algo, pb),
       choco/setMaxSolutionStorage(algo, 1000),
       choco/run(algo),
       for i in (1 .. choco/getNbSol(algo))
         (choco/pushWorld(pb),
          choco/restoreSolution(algo, i),
          Pattern(counts = list{choco/getValue(x) | x in nb}, waste = waste.value),
          choco/popWorld(pb)),
       assert(world?() = 0),
       for p in Pattern
         //[CUTTALK] pattern ~S // p,
       printf("  ~S patterns, ~S without waste\n", size(Pattern), size({p in Pattern | p.waste = 0})))]

[byPatterns() : integer
 -> makePatterns(),
    let pb := choco/makeProblem("cover", size(Pattern) + 1),
        total := choco/makeBoundIntVar(pb, "bars", 0, MAXBARS),
        k := 0 in
      (for p in Pattern p.times := choco/makeIntVar(pb, 0, MAXBARS),
       for o in Order
         (k :+ 1,
          let t:any := 0 in
            (for p in Pattern t :+ p.counts[k] * p.times,
             choco/post(pb, t >= o.quantity))),
       choco/post(pb, total == choco/sumVars(list{p.times | p in Pattern})),
       choco/minimize(pb, total, false))]

;; ------------------------------------------------------------------

[compareAll() : void
 -> time_set(),
    printf("~S pieces, at least ~S bars\n", size(Piece), lowerBound()),
    for m in list(byWorlds, byPieces, byPatterns)
      let n := apply(m, list()) in printf("~S: ~S bars\n", m, n),
    let t := time_get() in
      //[CUTVIEW] ~S ms // t
]

(compareAll())
