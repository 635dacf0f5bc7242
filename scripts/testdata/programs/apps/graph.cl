// ********************************************************************
// * graph.cl : graphes non orientés, lus au format DIMACS            *
// ********************************************************************

claire/GVIEW:integer := 1
claire/GTALK:integer := 3

Vertex <: ephemeral_object

Graph <: ephemeral_object(
    title:string = "",
    vertices:list[Vertex] = nil,
    nbEdges:integer = 0)

Vertex <: ephemeral_object(
    index:integer,
    graph:Graph,
    neighbours:set[Vertex] = {},
    colour:choco/IntVar)

(inverse(graph) := vertices)
(inverse(neighbours) := neighbours)      ; la relation est symétrique

[self_print(v:Vertex) : void => printf("v~A", v.index)]
[self_print(g:Graph) : void
 -> printf("~A (~S sommets, ~S arêtes)", g.title, length(g.vertices), g.nbEdges)]

[private/degree(v:Vertex) : integer => size(v.neighbours)]

BadFile <: error(file:string, item:any)
[self_print(e:BadFile) : void -> printf("~A : ~S inattendu", e.file, e.item)]

[addEdge(g:Graph, i:integer, j:integer) : void
 -> let a := g.vertices[i], b := g.vertices[j] in
      (if not(b % a.neighbours)
          (a.neighbours :add b, g.nbEdges :+ 1)
       else //[GTALK] arête ~S-~S en double // a, b
      )]

// le nombre de sommets, puis les arêtes jusqu'à la fin du fichier
[readGraph(name:string) : Graph
 -> let p:port := fopen("data" / name /+ ".txt", "r"),
        g := Graph(title = name),
        n := read(p) as integer,
        x:any := unknown in
      (for i in (1 .. n) Vertex(index = i, graph = g),
       x := read(p),
       while (x != eof)
         (case x
            (integer addEdge(g, x, read(p) as integer),
             any (fclose(p), BadFile(file = name, item = x))),
          x := read(p)),
       fclose(p),
       //[GVIEW] lu : ~S // g,
       g)]

[denser(a:Vertex, b:Vertex) : boolean
 -> degree(a) > degree(b) | (degree(a) = degree(b) & a.index < b.index)]

// une clique gloutonne donne une borne inférieure
[greedyClique(g:Graph) : list[Vertex]
 -> let clique := list<Vertex>() in
      (for v in sort(denser @ Vertex, copy(g.vertices))
         (if forall(w in clique | w % v.neighbours) clique :add v),
       clique)]

[maxDegree(g:Graph) : integer -> max(< @ integer, {degree(v) | v in g.vertices})]
