"""Small tables that show how to lay out one's own. Together they make a scenario, of invented data."""

TEMPLATES = {
    "clients": "id,longitude,latitude,weight,budget,zone\n"
    "North,8.541,47.412,1200,25,Upper\nCentre,8.539,47.375,3400,32,Lower\nLakeside,8.556,47.352,800,40,Lower\n",
    "sites": "id,longitude,latitude,fixed_cost,zone,status\n"
    "Station,8.540,47.378,2,Lower,candidate\nOld mill,8.528,47.402,0,Upper,candidate\n",
    "rivals": "id,longitude,latitude,attractiveness,price\nTheir store,8.505,47.385,4,18\n",
    "distances": "from,to,distance\n"
    "Station,North,4.6\nStation,Centre,0.5\nStation,Lakeside,3.7\n"
    "Old mill,North,1.9\nOld mill,Centre,3.8\nOld mill,Lakeside,7.1\n"
    "Their store,North,5.0\nTheir store,Centre,3.4\nTheir store,Lakeside,6.6\n",
}
