// Package toolkit has what several families of propagators share.
package toolkit
