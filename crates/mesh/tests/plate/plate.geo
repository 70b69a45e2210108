// Source of the meshes in this folder, which Gmsh 4.8.4 saved in each of its formats.
// The body has quadrilaterals and triangles, and both it and its top are in two groups.
Point(1) = {0, 0, 0, 0.3}; Point(2) = {1, 0, 0, 0.3}; Point(3) = {2, 0, 0, 0.3};
Point(4) = {2, 0.5, 0, 0.3}; Point(5) = {1, 0.5, 0, 0.3}; Point(6) = {0, 0.5, 0, 0.3};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6}; Line(6) = {6, 1};
Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1}; Recombine Surface{1};
Curve Loop(2) = {7, -4, -3, -2}; Plane Surface(2) = {2}; // Clockwise.
Physical Curve("Load", 7) = {4, 5};
Physical Curve(8) = {-5, 6};
Physical Surface("body") = {1, 2};
Physical Surface("left half") = {1};
