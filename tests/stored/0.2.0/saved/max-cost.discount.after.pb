META
key;value
description;max-cost violates discount: the election after the change
country;Worldwide
unit;axiomcheck
instance;witness
num_projects;2
num_votes;1
budget;2
vote_type;approval
rule;unknown
date_begin;1970
date_end;1970
comment;#1: Written by axiomcheck. The country, unit, instance and dates are placeholders.
PROJECTS
project_id;cost;votes;name
a;1;1;a
b;2;1;b
VOTES
voter_id;vote
1;a,b
