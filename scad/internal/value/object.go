package value

import "slices"

// indexedFrom is the number of members from which a map finds a key sooner than a search does.
const indexedFrom = 16

// Object is values under string keys, in the order in which they were first set. It must not change
// once Value has been called.
type Object struct {
	// keys holds strings. That of a deleted member is undef until Value is called.
	keys, values []Value
	index        map[string]int
}

func (o *Object) find(key string) int {
	if len(o.keys) < indexedFrom {
		return slices.IndexFunc(o.keys, func(k Value) bool { return k.IsString() && k.Text() == key })
	}
	if o.index == nil {
		o.index = make(map[string]int, len(o.keys))
		for i, k := range o.keys {
			if k.IsString() {
				o.index[k.Text()] = i + 1
			}
		}
	}
	return o.index[key] - 1
}

// Get returns the value under a key, or undef and false.
func (o *Object) Get(key string) (Value, bool) {
	if i := o.find(key); i >= 0 {
		return o.values[i], true
	}
	return Undef(), false
}

// Set adds a member or replaces its value, and returns o.
func (o *Object) Set(key string, v Value) *Object {
	if i := o.find(key); i >= 0 {
		o.values[i] = v
		return o
	}
	o.keys, o.values = append(o.keys, String(key)), append(o.values, v)
	if o.index != nil {
		o.index[key] = len(o.keys)
	}
	return o
}

// Merge sets all the members of another object.
func (o *Object) Merge(other *Object) {
	for i, key := range other.keys {
		o.Set(key.Text(), other.values[i])
	}
}

// Delete removes a member, if there is one.
func (o *Object) Delete(key string) {
	if i := o.find(key); i >= 0 {
		o.keys[i], o.values[i] = Undef(), Unset()
		delete(o.index, key)
	}
}

// Keys returns the keys as strings. They must not be changed.
func (o *Object) Keys() []Value { return o.keys }

// Value returns o as a value.
func (o *Object) Value() Value {
	if slices.ContainsFunc(o.keys, Value.IsUndef) {
		o.keys, o.values, o.index = slices.DeleteFunc(o.keys, Value.IsUndef), slices.DeleteFunc(o.values, Value.IsUnset), nil
	}
	return objectValue(o)
}
