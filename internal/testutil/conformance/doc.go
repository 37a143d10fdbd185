// Package conformance holds the tests that ask every representation of a solid the same questions:
// whether a point is inside, what the volume is, and where a ray first hits. A new representation
// joins by adding a row to the table of forms.
package conformance
