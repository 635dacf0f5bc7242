package compile

// A memo is a map that can go back to an earlier size. Its zero value is empty.
type memo[K comparable, V any] struct {
	values map[K]V
	keys   []K // oldest first
}

func (m *memo[K, V]) size() int32 { return int32(len(m.keys)) }

func (m *memo[K, V]) add(key K, value V) {
	if m.values == nil {
		m.values = map[K]V{}
	}
	m.values[key], m.keys = value, append(m.keys, key)
}

// truncate forgets the newest entries. It deletes them or copies the others, whichever are fewer.
func (m *memo[K, V]) truncate(size int32) {
	kept, dropped := m.keys[:size], m.keys[size:]
	if len(dropped) > len(kept) {
		old := m.values
		*m = memo[K, V]{}
		for _, key := range kept {
			m.add(key, old[key])
		}
		return
	}
	for _, key := range dropped {
		delete(m.values, key)
	}
	clear(dropped)
	m.keys = kept
}
