(set-info :source “by hand”)
(echo “hello”)
