// The upper half of a 2 x 1 plate with two holes. The cells are small along the crack path, which is y = 0.
fine = 0.006;
coarse = 0.06;

Point(1) = {0, 0, 0, coarse / 2};
Point(2) = {0.2, 0, 0, fine};   // the initial tip
Point(3) = {2, 0, 0, fine};
Point(4) = {2, 0.5, 0, coarse};
Point(5) = {0, 0.5, 0, coarse};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {5, 1};

radius = 0.12;
Point(6) = {1, 0.24, 0};
Point(7) = {1 - radius, 0.24, 0, coarse / 3};
Point(8) = {1 + radius, 0.24, 0, coarse / 3};
Circle(6) = {7, 6, 8};
Circle(7) = {8, 6, 7};

Curve Loop(1) = {1:5};
Curve Loop(2) = {6, 7};
Plane Surface(1) = {1, 2};
Recombine Surface{1};

Physical Curve("load") = {4};
Physical Surface("plate") = {1};
