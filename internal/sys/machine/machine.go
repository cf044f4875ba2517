// Package machine tells what the computer has.
package machine

import "math"

// unknown is the most memory that a program could address.
const unknown = math.MaxInt
