package custom

import "github.com/chocorepl/chocorepl/solver/internal/engine"

// A queue is a list that backtracking restores. Items are never changed, so only its two ends are trailed.
type queue[T any] struct {
	items      []T
	head, tail int
}

func (q *queue[T]) add(e *engine.Engine, item T) {
	q.items = append(q.items[:q.tail], item)
	e.SetInt(&q.tail, q.tail+1)
}

func (q *queue[T]) waiting() []T { return q.items[q.head:q.tail] }

// take removes the oldest item, of which there must be one.
func (q *queue[T]) take(e *engine.Engine) T {
	e.SetInt(&q.head, q.head+1)
	return q.items[q.head-1]
}

// queues keeps a queue for each key.
type queues[K comparable, T any] map[K]*queue[T]

func (m queues[K, T]) add(e *engine.Engine, key K, item T) {
	if m[key] == nil {
		m[key] = new(queue[T])
	}
	m[key].add(e, item)
}

func (m queues[K, T]) of(key K) []T {
	if q := m[key]; q != nil {
		return q.waiting()
	}
	return nil
}
