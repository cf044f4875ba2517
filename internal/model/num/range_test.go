package num

import "testing"

func TestAllWithin(t *testing.T) {
	for text, want := range map[string]bool{
		"0": true, "-inf": true, "1e86": true, "-1e-86": true, "1/3": true, "1.000000000000000000000000000001": true,
		"1e87": false, "-1e-87": false, "999999999999999999e69": false, "1000000000000000000000000000001e60": false,
	} {
		if x, err := Parse([]byte(text)); err != nil || AllWithin([]Number{Int(1), x}, 287) != want {
			t.Errorf("that %s is within 2^±287 is %t: %v", text, !want, err)
		}
	}
}
