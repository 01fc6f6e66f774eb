<?php
add_filter('pre_http_request', fn() => new WP_Error('http_request_failed', 'The test site is offline.'));
add_filter('pre_wp_mail', '__return_false');
// Avatars point at Gravatar.
add_filter('pre_option_show_avatars', '__return_zero');

add_action('parse_request', function ($wp) {
    if (!empty($wp->query_vars['rest_route'])) {
        usleep((int) (RIG['restDelay'] * 1000));
    }
}, 0);
