package value

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// RecordClass is that of a [Record].
var RecordClass = NewClass("Record", ObjectClass)

// A Record holds values under keys, in order: a row of a CSV file, a JSON object, or the names of a .dzn file.
type Record struct {
	keys   *Keys
	values []Value
}

// Keys are those of a record. The rows of a file share theirs.
type Keys struct {
	names  []string
	places map[string]int // made once there are too many names to scan
	loose  bool           // case and blanks do not count
	shared bool
}

// NewKeys returns no keys yet. If they are loose, their case and their blanks do not count.
func NewKeys(loose bool) *Keys { return &Keys{loose: loose} }

// Names returns the keys in order. The caller must not change the slice.
func (k *Keys) Names() []string { return k.names }

// Record returns a record that owns values, one for each key.
func (k *Keys) Record(values []Value) *Record {
	k.shared = true
	return &Record{k, values}
}

func (k *Keys) normal(name string) string {
	if !k.loose {
		return name
	}
	return strings.ToLower(strings.Join(strings.Fields(norm.NFC.String(name)), ""))
}

// Find returns the place of a name, or -1.
func (k *Keys) Find(name string) int {
	if k.places == nil {
		return slices.Index(k.names, name)
	}
	i, found := k.places[name]
	if !found {
		i, found = k.places[k.normal(name)]
	}
	if !found {
		return -1
	}
	return i
}

// Add appends a name that is not there yet.
func (k *Keys) Add(name string) {
	const maxScanned = 8
	k.names = append(k.names, name)
	if k.places == nil && (k.loose || len(k.names) > maxScanned) {
		k.places = map[string]int{}
	}
	for i := len(k.places); k.places != nil && i < len(k.names); i++ {
		k.places[k.normal(k.names[i])] = i
	}
}

// NewRecord returns an empty record. If it is loose, the case and the blanks of a key do not count.
func NewRecord(loose bool) *Record { return &Record{keys: NewKeys(loose)} }

// Keys returns the keys in order. The caller must not change the slice.
func (r *Record) Keys() []string { return r.keys.names }

// Values returns the value of each key. The caller must not change the slice.
func (r *Record) Values() []Value { return r.values }

// Get returns the value under a key.
func (r *Record) Get(key string) (v Value, found bool) {
	if i := r.keys.Find(key); i >= 0 {
		return r.values[i], true
	}
	return nil, false
}

// Set replaces the value under a key, or adds the key.
func (r *Record) Set(key string, v Value) {
	if i := r.keys.Find(key); i >= 0 {
		r.values[i] = v
		return
	}
	if k := r.keys; k.shared {
		r.keys = &Keys{names: slices.Clone(k.names), loose: k.loose}
	}
	r.keys.Add(key)
	r.values = append(r.values, v)
}

// Class implements Host.
func (*Record) Class() *Class { return RecordClass }

// String implements Host. A Printer writes the whole of a record.
func (r *Record) String() string { return Brief(r) }

// Loose reports whether the case and the blanks of a key do not count.
func (r *Record) Loose() bool { return r.keys.loose }

// SharesKeys is a quick test, which may miss that two records have the same keys.
func (r *Record) SharesKeys(other *Record) bool { return r.keys == other.keys }
