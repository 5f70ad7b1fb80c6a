META
key;value
description;An invented town
num_projects;6
num_votes;24
budget;100000
currency;EUR
vote_type;approval
PROJECTS
project_id;cost;votes;name;selected
pool;60000;12;Outdoor pool repairs;1
lanes;45000;11;Cycle lanes to the station;0
trees;25000;9;Street trees;1
library;20000;8;Evening hours at the library;0
lights;12000;4;Park lighting;1
benches;8000;4;Benches on the square;0
VOTES
voter_id;vote
1;pool,lanes
2;pool,lanes
3;pool,lanes
4;pool,lanes
5;pool,lanes
6;pool,lanes
7;pool,trees
8;pool,trees
9;pool,trees
10;pool,trees
11;pool
12;pool
13;lanes,lights
14;lanes,lights
15;lanes,lights
16;lanes,trees,library
17;lanes,trees,library
18;trees,library
19;trees,library
20;trees,library
21;library,benches
22;library,benches
23;library,benches
24;lights,benches
