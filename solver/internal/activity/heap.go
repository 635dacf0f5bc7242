package activity

// scoreHeap is a binary heap of small integers, the highest score first. Unlike
// container/heap it finds an item's place, and calls nothing through an interface.
type scoreHeap struct {
	items  []int32
	scores []float64
	places []int32 // by item: its index in items plus 1, or 0 if it is not there
}

func (h *scoreHeap) grow(items int) {
	h.scores = append(h.scores, make([]float64, items-len(h.scores))...)
	h.places = append(h.places, make([]int32, items-len(h.places))...)
}

func (h *scoreHeap) empty() bool { return len(h.items) == 0 }

func (h *scoreHeap) insert(item int32) {
	if h.places[item] == 0 {
		h.items = append(h.items, item)
		h.lift(item, len(h.items)-1)
	}
}

// add raises an item's score, and inserts it if need be.
func (h *scoreHeap) add(item int32, amount float64) {
	h.scores[item] += amount
	if place := h.places[item]; place > 0 {
		h.lift(item, int(place-1))
	} else {
		h.insert(item)
	}
}

func (h *scoreHeap) scale(factor float64) {
	for i := range h.scores {
		h.scores[i] *= factor
	}
}

func (h *scoreHeap) put(item int32, i int) { h.items[i], h.places[item] = item, int32(i+1) }

func (h *scoreHeap) lift(item int32, i int) {
	for i > 0 && h.scores[h.items[(i-1)/2]] < h.scores[item] {
		h.put(h.items[(i-1)/2], i)
		i = (i - 1) / 2
	}
	h.put(item, i)
}

func (h *scoreHeap) pop() int32 {
	top, n := h.items[0], len(h.items)-1
	last := h.items[n]
	h.items, h.places[top] = h.items[:n], 0
	if n == 0 {
		return top
	}
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && h.scores[h.items[child+1]] > h.scores[h.items[child]] {
			child++
		}
		if h.scores[h.items[child]] <= h.scores[last] {
			break
		}
		h.put(h.items[child], i)
		i = child
	}
	h.put(last, i)
	return top
}
