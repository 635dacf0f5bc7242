// Package custom runs the constraints whose propagation is the user's own code, told of each
// change in turn. It serves package solver.
//
// Such code keeps state between calls, and relies on their order. So all the listeners of an
// engine share one [Agenda], which reads the trail and makes the calls, and a [Memory] can take
// back what they stored, when another engine has to start them afresh.
package custom
